"""Making a request safe to send twice."""

import hashlib
from typing import Any

from accounts.models import User
from hazop.models import Edit


def receipt_for(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode(errors="replace")).hexdigest()


def stored_answer(user: User, receipt: str) -> Any:
    """None for a receipt that is new."""
    return next(iter(Edit.objects.filter(user=user, receipt=receipt).values_list("answer", flat=True)), None)
