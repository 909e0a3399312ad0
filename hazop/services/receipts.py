"""Making a request safe to send twice."""

import hashlib
from typing import Any

from accounts.models import User
from hazop.models import Edit
from hazop.services.bulk import Prepared


def receipt_for(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode(errors="replace")).hexdigest()


_SEEN = Prepared(
    lambda user, receipt: Edit.objects.filter(user=user, receipt=receipt).values("id"), 1, "sample"
)


def stored_answer(user: User, receipt: str) -> Any:
    """None for a receipt that is new."""
    found = _SEEN.rows(user.id, receipt)
    return Edit.objects.get(pk=found[0][0]).answer if found else None
