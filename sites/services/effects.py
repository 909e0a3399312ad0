"""What taking an entry of the site's library would do. It is done and taken back, so it cannot differ."""

from typing import Any

from django.urls import reverse

from accounts.models import User
from hazop.models import Role, Study
from hazop.services.kinds import Values
from hazop.services.turns import claim_study
from hazop.services.writer import Writer
from lopa.models import LopaScenario
from lopa.services.verdicts import worded
from sil.models import SafetyFunction
from sites.services.records import rehearsal
from sites.services.taking import standing_of, take


def described_effects(study: Study, user: User, entry_id: Any) -> dict[str, list[Values]]:
    """The scenarios and safety functions whose figures would move, each with `now` and `then`."""
    scenarios = LopaScenario.objects.filter(study=study).select_related("row__cause__deviation__node")
    lists: dict[str, Any] = {
        "scenarios": (scenarios.order_by(*LopaScenario.WORKSHEET_ORDER), _scenario),
        "functions": (
            SafetyFunction.objects.filter(study=study).select_related("safeguard").order_by("id"),
            _function,
        ),
    }
    with rehearsal():
        claim_study(study.id)
        trial = Study.objects.select_for_update(no_key=True).get(pk=study.id)
        trial.role, trial.closed = Role.FACILITATOR, False
        before = {name: dict(records.values_list("id", "result")) for name, (records, _line) in lists.items()}
        writer = Writer(trial, user)
        take(writer, standing_of(trial, entry_id))
        writer.settle()
        lines = {
            name: [line(each, before[name][each.id]) for each in records]
            for name, (records, line) in lists.items()
        }
    return {name: [each for each in found if each["now"] != each["then"]] for name, found in lines.items()}


def _scenario(scenario: LopaScenario, was: Values) -> Values:
    def figures(result: Values) -> Values:
        verdict = worded(result)
        return {
            **{"mitigated_frequency": result.get("mitigated_frequency"), "verdict": verdict.code},
            **{"rrf": result.get("rrf"), "words": verdict.text, "tone": verdict.tone},
        }

    return {
        **{
            "id": scenario.id,
            "row": scenario.row_id,
            "number": scenario.row.number,
            "text": scenario.row.consequence,
        },
        "url": reverse("lopa-scenario", args=[scenario.study_id, scenario.key]),
        **{"now": figures(was), "then": figures(scenario.result)},
    }


def _function(function: SafetyFunction, was: Values) -> Values:
    names = ("pfd", "pfh", "sil", "achieved_sil", "verdict")
    return {
        **{"id": function.id, "text": function.safeguard.text},
        "url": reverse("sil-function", args=[function.study_id, function.key]),
        "now": {name: was.get(name) for name in names},
        "then": {name: function.result.get(name) for name in names},
    }
