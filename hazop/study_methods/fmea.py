from typing import Any

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext, pgettext_lazy

from hazop.form import Column, standard_columns
from hazop.methods.presets import FMEA_PRESET
from hazop.study_methods.method import Method, Term


def _columns() -> list[Column]:
    unseen = {"hidden": True, "when_used": False}
    changes: dict[str, dict[str, Any]] = {
        "*.likelihood": {"label": pgettext("occurrence, short", "O")},
        "*.frequency": unseen,
        "*.fuzzy": unseen,
    }
    return standard_columns(changes, adds=("detection", "rpn"))


FMEA = Method(
    name="fmea",
    label=_("FMEA (failure modes and effects)"),
    short_label="FMEA",
    report_title=_("Failure modes and effects analysis (FMEA) report"),
    description=_(
        "The equipment is divided into items, each with its function. For each way in which an item can "
        "fail, the team records the causes, their effects, the controls in place and any action. "
        "Severity, occurrence and detection are each rated from 1 to 10, and their product is the risk "
        "priority number (RPN)."
    ),
    first_step=_("Start with an item and its function, such as a pump that feeds the reactor."),
    words={
        "node": Term(pgettext_lazy("term", "an item"), pgettext_lazy("term", "items")),
        "deviation": Term(pgettext_lazy("term", "a failure mode"), pgettext_lazy("term", "failure modes")),
        "consequence": Term(pgettext_lazy("term", "an effect"), pgettext_lazy("term", "effects")),
        "design intent": Term(pgettext_lazy("term", "a function"), pgettext_lazy("term", "functions")),
        "likelihood": Term(pgettext_lazy("term", "an occurrence"), pgettext_lazy("term", "occurrences")),
    },
    columns=_columns,
    matrix=FMEA_PRESET,
    needs_its_matrix=True,
)
