"""Words that the page and the pictures share."""

from django.utils.translation import gettext as _


def stage_names() -> dict[str, str]:
    return {"before": _("Before safeguards"), "current": _("Current"), "after": _("After recommendations")}


def distribution_titles(method: str) -> dict[str, str]:
    if method == "apr":
        return {"node": _("Scenarios by subsystem"), "parameter": _("Scenarios by hazard")}
    return {"node": _("Scenarios by node"), "parameter": _("Scenarios by parameter")}


def likelihood_word(method: str) -> str:
    return _("Frequency") if method == "apr" else _("Likelihood")
