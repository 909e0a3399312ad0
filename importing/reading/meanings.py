"""What a column can mean."""

import re
from typing import NamedTuple

from hazop.methods.rating import STAGES

STUDY_FIELDS = ("title", "scope", "site", "team", "assumptions", "method", "matrix", "form", "moc_reference")
NODE_FIELDS = ("design_intent", "boundaries", "operating_conditions", "drawings")
DEVIATION_FIELDS = ("deviation", "guide_word", "parameter")
# "period" is a frequency given as the years between events.
RATING_INPUTS = ("likelihood", "frequency", "period", "severity", "detectability", "quantity")
# These are only checked. A "score" is a risk given as a number, such as 12 for 3 × 4.
RATING_FIELDS = (*RATING_INPUTS, "risk", "fuzzy_risk", "score", "rpn")
SAFEGUARD_DETAILS = (
    *("tag", "pfd", "layer_rrf", "layer_credits", "is_layer", "layer_type", "relies_on"),
    *("credited", "sized", "override", "in_place", "safeguard_extra"),
)
RECOMMENDATION_DETAILS = (
    "recommendation_number",
    "owner",
    "due",
    "status",
    "response",
    "recommendation_extra",
)
LOPA_FIELDS = (
    "initiating_frequency",
    "tolerable_frequency",
    "enabling",
    "enabling_probability",
    "modifier",
    "modifier_probability",
    "cause_tags",
    "control_system_is_cause",
    "mitigated_frequency",
)
FIELDS = (
    *("extra", "ignore", "number", "position", "node", "node_number", "node_extra", "same_as"),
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
    # A protection layer that its heading names, with the PFD in each cell.
    "layer_pfd",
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
