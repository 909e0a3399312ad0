"""From a safety function back to the worksheet."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from django.db.models import QuerySet

from hazop.models import Row, Safeguard, Study
from hazop.services.kinds import kind_of
from lopa.models import LopaScenario


@dataclass(frozen=True)
class Use:
    """The row's scenario has the function `sized`, or claims it as a `layer`. Or it is only `cited`."""

    row: Row
    scenario: LopaScenario | None
    role: Literal["sized", "layer", "cited"]


def uses_of(safeguard_ids: Sequence[int]) -> dict[int, list[Use]]:
    """By safeguard, in worksheet order. LOPA sees to it that a row cites whatever its scenario uses."""
    cited = Row.safeguards.through.objects.filter(safeguard__in=safeguard_ids)
    citing = defaultdict(list)
    for row_id, safeguard_id in cited.values_list("row", "safeguard"):
        citing[row_id].append(safeguard_id)
    scenarios = {each.row_id: each for each in LopaScenario.objects.filter(row__in=cited.values("row"))}
    layers = kind_of(LopaScenario).linked_ids("layers", [each.id for each in scenarios.values()])
    rows = Row.objects.filter(pk__in=cited.values("row"), same_as=None).select_related(
        "cause__deviation__node"
    )
    uses = defaultdict(list)
    for row in rows.order_by(*Row.WORKSHEET_ORDER):
        scenario = scenarios.get(row.id)
        for safeguard_id in citing[row.id]:
            if scenario and scenario.sif_id == safeguard_id:
                uses[safeguard_id].append(Use(row, scenario, "sized"))
            else:
                claimed = scenario and safeguard_id in layers[scenario.id]
                uses[safeguard_id].append(Use(row, scenario, "layer" if claimed else "cited"))
    return uses


def unregistered(study: Study) -> QuerySet[Safeguard]:
    """The safeguards that LOPA sizes and the register lacks. Nothing adds up or verifies what they need."""
    sized = LopaScenario.objects.filter(study=study).values("sif")
    return Safeguard.objects.filter(pk__in=sized, safety_function=None).order_by("id")
