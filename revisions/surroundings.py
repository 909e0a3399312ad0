"""The words that a row shares with others. A migration uses this too, so it names no model."""

from collections import defaultdict
from typing import Any

from django.db.models import QuerySet

from hazop.methods.fingerprints import digest


def surroundings(rows: QuerySet[Any]) -> dict[int, str]:
    """By row, a digest of its node's identity and of its deviation's, safeguards' and actions' words."""
    cited = defaultdict(list)
    for name in ("safeguards", "recommendations"):
        for row_id, text in rows.values_list("id", f"{name}__text"):
            if text is not None:
                cited[row_id].append([name, text])
    places = rows.values_list("id", "cause__deviation__node__key", "cause__deviation__text")
    return {row_id: digest([*place, sorted(cited[row_id])]) for row_id, *place in places}
