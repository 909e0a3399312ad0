"""HAZOP of a procedure. Its library and its example are model-written."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from hazop.form import Column, standard_columns
from hazop.methods.matrix import Matrix
from hazop.methods.urgency import tolerability_of
from hazop.study_methods.example import ExampleNode, ExampleRow, Layer, MethodExample, rated
from hazop.study_methods.library import Grid, Library, paired
from hazop.study_methods.method import Method, RowCheck, Term


def _columns() -> list[Column]:
    return standard_columns(
        {
            "parameter": {"label": _("Step")},
            "deviation": {"label": _("Step and guide word")},
            "detection": {"label": _("How it is noticed"), "when_used": False},
        }
    )


def _guide_words() -> Grid:
    words = [
        _("Omitted"),
        _("Too early"),
        _("Too late"),
        _("Out of order"),
        _("Too much"),
        _("Too little"),
        _("Wrong object"),
        _("Extra action"),
    ]
    return paired(words, {_("Step"): dict(enumerate(words))})


def _goes_unnoticed(matrix: Matrix, row: Mapping[str, Any]) -> bool:
    return tolerability_of(matrix, row["ratings"]) in ("moderate", "intolerable") and not row["detection"]


def _example() -> list[ExampleNode]:
    isolate, vent, open_door = (
        _("Close the inlet and outlet valves"),
        _("Vent and drain the housing"),
        _("Open the lid"),
    )

    def row(step: str, word: str, *texts: Any, **more: Any) -> ExampleRow:
        return replace(ExampleRow(f"{step}: {word}", *texts, **more), parameter=step, guide_word=word)

    rows = [
        row(
            isolate,
            _("Wrong object"),
            _("The two filters look alike"),
            _("The running filter is shut in, and the unit trips"),
            rated(4, assets=2),
            recommendation=_("Label each filter and its valves in large letters"),
            detection=_("Low flow alarm"),
        ),
        row(
            vent,
            _("Omitted"),
            _("The job is handed over at a change of shift"),
            _("The lid blows open, and strikes the operator"),
            rated(3, people=4),
            [Layer(_("A pin locks the lid while the housing is under pressure"), "passive", 0.01)],
            _("Fit trapped keys, so that the lid opens only with the vent open"),
            detection=_("Pressure gauge on the lid"),
            initiating_frequency=0.1,
        ),
        row(
            open_door,
            _("Too early"),
            _("The drain is slow, and seems to have finished"),
            _("Hot oil splashes the operator"),
            rated(3, people=2),
            [_("Face shield and apron")],
        ),
    ]
    return [
        ExampleNode(
            _("Changing a filter element"),
            _("Open filter F-501B only when it is isolated, cool and empty"),
            rows,
        )
    ]


PROCEDURE = Method(
    name="procedure",
    label=gettext_lazy("Procedure HAZOP"),
    short_label="HAZOP",
    report_title=gettext_lazy("Procedure HAZOP report"),
    description=gettext_lazy(
        "Each procedure is taken step by step. Guide words applied to a step give the ways in which it can "
        "go wrong. For each the team records the causes, their consequences, how the error would be "
        "noticed, the safeguards in place and any recommendation."
    ),
    first_step=gettext_lazy(
        "Start with a procedure, such as a start-up. Then the library applies the guide words to its steps."
    ),
    words={
        "node": Term(pgettext_lazy("term", "a procedure"), pgettext_lazy("term", "procedures")),
        "parameter": Term(pgettext_lazy("term", "a step"), pgettext_lazy("term", "steps")),
        "design intent": Term(pgettext_lazy("term", "a purpose"), pgettext_lazy("term", "purposes")),
    },
    columns=_columns,
    libraries={
        "procedure": Library(
            gettext_lazy("Guide words for steps"),
            _guide_words,
            (gettext_lazy("Step"), gettext_lazy("Guide words, and the deviation that each gives")),
            subjects=gettext_lazy("Steps, one to a line"),
        )
    },
    checks=[
        RowCheck(
            "error_unnoticed",
            gettext_lazy("The risk is not tolerable, and nothing says how the error would be noticed."),
            _goes_unnoticed,
        )
    ],
    example=MethodExample(
        gettext_lazy("Filter change"),
        gettext_lazy("A model-written HAZOP of a procedure, with one LOPA."),
        _example,
    ),
    has_guide_words=True,
)
