from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext, pgettext_lazy

from hazop.form import Column, standard_columns
from hazop.methods.matrix import Matrix
from hazop.methods.presets import FMEA_PRESET
from hazop.methods.rating import STAGES
from hazop.study_methods.fmea.example import EXAMPLE
from hazop.study_methods.fmea.libraries import LIBRARIES
from hazop.study_methods.method import Method, RowCheck, Term

_SEVERITY = ("severity", "severities", "quantities")
_EASILY_DETECTED = 5


def _columns() -> list[Column]:
    unseen = {"hidden": True, "when_used": False}
    changes: dict[str, dict[str, Any]] = {
        "*.likelihood": {"label": pgettext("occurrence, short", "O")},
        "detection": {"when_used": False},
        "*.frequency": unseen,
        "*.fuzzy": unseen,
    }
    columns = standard_columns(changes, adds=("detection", "rpn"))
    # An FMEA rates severity first.
    for stage in STAGES:
        places = [index for index, column in enumerate(columns) if column.stage == stage]
        parts = sorted((columns[index] for index in places), key=lambda column: column.part not in _SEVERITY)
        for index, column in zip(places, parts, strict=True):
            columns[index] = column
    return columns


def _claims_unnamed_detection(matrix: Matrix, row: Mapping[str, Any]) -> bool:
    rank = matrix.detection_ranks.get(row["ratings"].get("current", {}).get("detection"), 0)
    return 0 < rank <= _EASILY_DETECTED and not (row["detection"] or row["safeguards"])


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
    libraries=LIBRARIES,
    example=EXAMPLE,
    checks=[
        RowCheck(
            "detection_unnamed",
            _("Detection is rated 5 or better, but nothing is named that would detect the failure."),
            _claims_unnamed_detection,
        )
    ],
    matrix=FMEA_PRESET,
    needs_its_matrix=True,
)
