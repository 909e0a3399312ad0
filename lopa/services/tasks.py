"""Human tasks, assessed by SPAR-H."""

from typing import Any

from hazop.services.kinds import Kind, Values
from hazop.services.writer import Writer
from lopa.methods import spar_h
from lopa.models import HumanTask
from lopa.services.refusals import refusing_value
from lopa.services.task_wording import factor_labels, level_labels


class HumanTaskKind(Kind[HumanTask]):
    name = "human_task"
    model = HumanTask
    inputs = (
        *("name", "profile", "has_diagnosis", "has_action", "diagnosis", "action"),
        *("dependence", "opportunities_per_year", "justification"),
    )
    results = ("result",)

    def code_words(self) -> dict[str, str]:
        return factor_labels() | level_labels()

    def clean(self, writer: Writer, record: HumanTask, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name in spar_h.NOMINAL:
            with refusing_value():
                spar_h.assess(spar_h.Task(**{name: value}), "nureg")
        return value


def assess_both(task: HumanTask) -> dict[str, spar_h.HumanError]:
    return spar_h.both_profiles(
        spar_h.Task(
            task.diagnosis if task.has_diagnosis else None,
            task.action if task.has_action else None,
            task.opportunities_per_year,
            task.dependence,
        )
    )


def figures_of(error: spar_h.HumanError) -> Values:
    names = ("diagnosis", "action", "independent_probability", "probability", "frequency")
    return {name: getattr(error, name) for name in names} | {
        "missing": [each.field for each in error.missing]
    }


def task_result(task: HumanTask) -> Values:
    """The figures of the profile in use, and under `profiles` those of both."""
    profiles = {profile: figures_of(error) for profile, error in assess_both(task).items()}
    return profiles[task.profile] | {"profiles": profiles}
