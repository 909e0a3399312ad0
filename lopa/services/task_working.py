"""A human task's arithmetic in the active language."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from lopa.methods import spar_h
from lopa.models import HumanTask
from lopa.services.refusals import figure
from lopa.services.task_wording import level_labels
from lopa.services.tasks import assess_both

_DEPENDENCE = {"low": "(1 + 19 × %s) / 20", "moderate": "(1 + 6 × %s) / 7", "high": "(1 + %s) / 2"}


@dataclass(frozen=True)
class Working:
    profile: str
    source: str
    in_use: bool
    # Each has a label, the arithmetic and its result.
    lines: list[tuple[str, str, str]]
    notes: list[str]


def task_workings(task: HumanTask) -> list[Working]:
    """One for each profile."""
    sources = {
        "nureg": _("Multipliers from secondary sources, not from NUREG/CR-6883 itself"),
        "process": _("Multipliers from Afonso (2015), table 3.5"),
    }
    return [
        Working(
            str(HumanTask.Profile(name).label),
            sources[name],
            name == task.profile,
            _lines(task, error),
            _notes(error),
        )
        for name, error in assess_both(task).items()
    ]


def _lines(task: HumanTask, error: spar_h.HumanError) -> list[tuple[str, str, str]]:
    labels = {"diagnosis": _("Diagnosis"), "action": pgettext("SPAR-H", "Action")}
    lines = [(labels[name], _part(part), figure(part.probability)) for name, part in error.parts.items()]
    alone, probability = figure(error.independent_probability), figure(error.probability)
    added = " + ".join(result for _label, _arithmetic, result in lines)
    if len(lines) > 1 and error.independent_probability == 1:
        added = f"min(1; {added})"
    lines.append((_("Probability of error"), added, alone))
    if task.dependence != "zero":
        formula = _DEPENDENCE[task.dependence] % alone if task.dependence in _DEPENDENCE else ""
        lines.append((_("With dependence"), formula, probability))
    arithmetic = f"{probability} × {figure(task.opportunities_per_year)}"
    return [*lines, (_("Errors a year"), arithmetic, figure(error.frequency))]


def _part(part: spar_h.Part) -> str:
    if part.composite is None:
        return _("Fails for certain")
    nominal, composite = figure(part.nominal), figure(part.composite)
    text = f"{nominal} × {composite}"
    if part.adjusted:
        text += f" / ({nominal} × ({composite} − 1) + 1)"
    if part.probability in (1, spar_h.LOWEST_PROBABILITY):
        return _("%s, kept between 1e-5 and 1") % text
    return text


def _notes(error: spar_h.HumanError) -> list[str]:
    missing = {
        "parts": _("Give a diagnosis part, an action part or both."),
        "opportunities_per_year": _("The opportunities a year are missing, so there is no frequency."),
    }
    absent = (level_labels()[str(each.params["level"])] for each in error.warnings)
    return [
        *(missing[each.field] for each in error.missing),
        *(_("This profile has no level “%s”, and takes it as nominal.") % level for level in absent),
    ]
