"""An FMEA whose ratings stop at 5 was probably not rated out of 10, where its worst would look middling."""

import math

from hazop.methods.matrix import FMEA_LEVELS, MatrixDefinition, cells_by_action

_LONGEST, _SHORTEST = 5, 3


def top_of_short_scales(codes: list[str]) -> int | None:
    """Of the severities, occurrences and detections in use. Too few say nothing.

    >>> top_of_short_scales(["2", "4", "1"]), top_of_short_scales(["2", "4", "7"])
    (4, None)
    """
    ranks = [int(code) for code in codes if code.isdecimal() and len(code) < 3]
    return max(*ranks, _SHORTEST) if len(ranks) > 2 and max(ranks) <= _LONGEST else None


def shorten(definition: MatrixDefinition, top: int) -> None:
    """Gives limits and targets in proportion. The names of ten levels do not fit, and are left out."""
    share, limits = top / FMEA_LEVELS, definition["action_limits"]
    limits["rpn"] = math.ceil(limits["rpn"] * share**3)
    limits["severity"] = math.ceil(limits["severity"] * share)
    definition["cells"] = cells_by_action(limits, [each["code"] for each in definition["classes"]])
    targets = [each["tolerable_frequency"] for each in definition["severities"]]
    for rank, severity in enumerate(definition["severities"], 1):
        severity["tolerable_frequency"] = targets[min(math.ceil(rank / share), FMEA_LEVELS) - 1]
    for level in (*definition["severities"], *definition["likelihoods"], *definition["detections"]):
        level["name"] = ""
