"""What both directions agree on."""

from typing import Any

from hazop.models import Study
from hazop.services.kinds import KINDS, Kind

FORMAT = "guideword"
VERSION = 2
COUNTER = "last_recommendation_number"
# These say nothing of the study itself, only of where it is kept and who may see it.
LOCAL = {"study": ("closed", "origin", "site_id"), "recommendation": ("assignee",)}


def archived_kinds() -> list[Kind[Any]]:
    """In the order of registration, in which a kind follows those that it points at."""
    return [kind for kind in KINDS.values() if kind.content and kind.model is not Study]
