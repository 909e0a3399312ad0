"""What a column can mean."""

import re
from typing import NamedTuple

from hazop.methods.rating import STAGES

STUDY_FIELDS = ("title", "scope", "site", "team", "assumptions", "method", "matrix")
NODE_FIELDS = ("design_intent", "boundaries", "operating_conditions", "drawings")
DEVIATION_FIELDS = ("deviation", "guide_word", "parameter")
# "period" is a frequency given as the years between events.
RATING_FIELDS = ("likelihood", "frequency", "period", "severity", "risk", "fuzzy_risk")
SAFEGUARD_DETAILS = ("tag", "pfd", "is_layer", "layer_type", "relies_on", "credited", "sized", "override")
RECOMMENDATION_DETAILS = ("recommendation_number", "owner", "due", "status", "response")
LOPA_FIELDS = (
    "initiating_frequency",
    "tolerable_frequency",
    "enabling",
    "enabling_probability",
    "modifier",
    "modifier_probability",
    "cause_tags",
    "control_system_is_cause",
)
FIELDS = (
    *("extra", "ignore", "number", "position", "node"),
    *NODE_FIELDS,
    *DEVIATION_FIELDS,
    *(
        "no_credible_cause",
        "deviation_notes",
        "cause",
        "consequence",
        "detection",
        "notes",
        "alarp",
        "category",
    ),
    *RATING_FIELDS,
    "safeguard",
    *SAFEGUARD_DETAILS,
    "recommendation",
    *RECOMMENDATION_DETAILS,
    *LOPA_FIELDS,
    *STUDY_FIELDS,
)


class Meaning(NamedTuple):
    """Written as FIELD, FIELD:STAGE or FIELD:STAGE:CATEGORY."""

    field: str
    stage: str = ""
    category: str = ""

    def __str__(self) -> str:
        return ":".join(self).rstrip(":")

    @staticmethod
    def parse(text: str) -> "Meaning | None":
        name, stage, category = (*text.split(":", 2), "", "")[:3]
        if name not in FIELDS or stage not in ("", *STAGES) or not re.fullmatch(r"[\w-]*", category):
            return None
        return Meaning(name, (stage or "current") if name in RATING_FIELDS else "", category)


EXTRA = Meaning("extra")
