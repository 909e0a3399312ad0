"""Where a safeguard is used, and what would happen if it were bypassed."""

from dataclasses import dataclass

from django.db.models import Q

from hazop.models import Safeguard, Study
from lopa.methods.what_if import Comparison, with_bypass
from lopa.models import LopaScenario
from lopa.services.cases import load_cases


@dataclass(frozen=True)
class Use:
    scenario: LopaScenario
    is_sif: bool
    credited: bool
    bypass: Comparison


def uses_of(study: Study, safeguard: Safeguard) -> list[Use]:
    """In worksheet order."""
    scenarios = LopaScenario.objects.filter(Q(pk__in=safeguard.layer_of.values("id")) | Q(sif=safeguard))
    scenarios = scenarios.select_related("row__cause__deviation__node").order_by(
        *LopaScenario.WORKSHEET_ORDER
    )
    uses = []
    for case in load_cases(study, scenarios):
        bypass = with_bypass(case.inputs, safeguard.key)
        credits = (*bypass.before.credits, bypass.before.sif_credit)
        credited = any(each and each.credited and each.layer.key == safeguard.key for each in credits)
        uses.append(Use(case.record, case.record.sif_id == safeguard.id, credited, bypass))
    return uses
