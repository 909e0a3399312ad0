"""Where a safeguard is used, and what would happen if it were bypassed."""

from dataclasses import dataclass
from typing import Any

from hazop.models import Safeguard, Study
from lopa.models import LopaScenario
from lopa.services.judging import impact


@dataclass(frozen=True)
class Use:
    """`in_service` and `bypassed` each hold a verdict as it is stored, and `remaining_rrf`."""

    scenario: LopaScenario
    is_sif: bool
    # False where the scenario only shares a function with one that claims it, or starts downstream of one.
    claimed: bool
    credited: bool
    in_service: dict[str, Any]
    bypassed: dict[str, Any]
    loses_target: bool


def uses_of(study: Study, safeguard: Safeguard) -> list[Use]:
    """In worksheet order."""
    return [
        Use(
            each.case.record,
            each.case.record.sif_id == safeguard.id,
            safeguard.key in each.case.safeguards,
            any(
                credit and credit.credited and credit.layer.key == safeguard.key
                for credit in (*each.result.credits, each.result.sif_credit)
            ),
            each.verdict.stored() | {"remaining_rrf": each.result.remaining_rrf},
            each.verdict_without.stored() | {"remaining_rrf": each.result_without.remaining_rrf},
            each.loses_target,
        )
        for each in impact(study, {safeguard.key: 1.0})
    ]
