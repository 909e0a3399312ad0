"""Words that the page and the pictures share."""

from django.utils.translation import gettext as _

from hazop.study_methods import METHODS
from hazop.study_methods.rewording import speaking


def stage_names() -> dict[str, str]:
    return {"before": _("Before safeguards"), "current": _("Current"), "after": _("After recommendations")}


def distribution_titles(method: str) -> dict[str, str]:
    with speaking(method):
        second = (
            _("Scenarios by parameter") if METHODS[method].has_guide_words else _("Scenarios by deviation")
        )
        return {"node": _("Scenarios by node"), "parameter": second}


def likelihood_word(method: str) -> str:
    with speaking(method):
        return next(column.title for column in METHODS[method].columns() if column.part == "likelihood")
