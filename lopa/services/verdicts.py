"""The one wording of a verdict, for every page, report and check. static/js/lopa/verdicts.js is its twin."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from lopa.services.wording import rrf_figure

_TONES = {"met": "good", "provisional": "warning", "gap": "danger", "incomplete": "warning"}
REASONS = {
    "missing": gettext_noop("An input is missing."),
    "no_pfd": gettext_noop("The safety function has no PFD yet."),
    "waiting": gettext_noop("An input was refused, and waits to be corrected."),
    "shared": gettext_noop("The safety function falls short of the summed need of its scenarios."),
    "shared_incomplete": gettext_noop("Another scenario of the same safety function is incomplete."),
    "shared_in_doubt": gettext_noop("Another scenario of the same safety function is in doubt."),
    "one_function_not_enough": gettext_noop("One safety function is not enough for this need."),
    "design_not_reached": gettext_noop("A safety function claims a PFD that its design does not reach."),
    "design_incomplete": gettext_noop("The design of a safety function is incomplete."),
    "design_falls_short": gettext_noop("The design of the safety function does not meet its requirement."),
    "design_in_doubt": gettext_noop("The design of a safety function rests on a doubtful figure."),
    "device_left": gettext_noop("A layer relies on a device that has left the drawing."),
    "function_in_doubt": gettext_noop("The verification of the safety function has reservations."),
    "high_demand": gettext_noop("The safety function is in high demand, where PFD no longer applies."),
    "twin_function": gettext_noop(
        "Another sized safeguard has the same tag, and as one function they fall short. Merge them."
    ),
    "zero_factor": gettext_noop("A factor or a PFD is 0."),
    "factor_repeated": gettext_noop("The same factor is applied twice."),
    "pfd_incredible": gettext_noop("A layer with no source claims better than SIL 4."),
    "type_unknown": gettext_noop("A layer with no type and no source claims better than 0.01."),
    "summed": gettext_noop("Together, these scenarios miss the target."),
    "member_gap": gettext_noop("One of these scenarios misses its target."),
    "member_incomplete": gettext_noop("One of these scenarios is incomplete."),
    "member_provisional": gettext_noop("One of these scenarios is provisional."),
}


class Worded(NamedTuple):
    """`tone` is `good`, `warning` or `danger`. `reason` is a sentence, or empty."""

    code: str
    text: str
    reason: str
    tone: str

    @property
    def full(self) -> str:
        return f"{self.text}. {self.reason}" if self.reason else self.text


def verdict_labels() -> dict[str, str]:
    return {
        "met": _("Target met"),
        "provisional": _("Provisional"),
        "gap": _("Falls short"),
        "incomplete": _("Incomplete"),
    }


def worded(result: Mapping[str, Any]) -> Worded:
    """Takes a scenario's stored result, its `proposed`, or a group's result."""
    code, gap = result.get("verdict"), result.get("gap")
    if code is None:
        # A result in a revision that was issued before verdicts were stored.
        code = {True: "met", False: "gap", None: "incomplete"}[result.get("meets_target")]
        gap = result.get("remaining_rrf")
    text = _("Gap of %s") % rrf_figure(gap) if code == "gap" and gap else verdict_labels()[code]
    reason = REASONS.get(result.get("reason", ""))
    return Worded(code, text, _(reason) if reason else "", _TONES[code])
