"""The LOPA data of an imported file."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from hazop.services.writer import Writer
from importing.reading.study import Lopa
from lopa.models import LopaFactor, LopaScenario


def create_scenario(writer: Writer, row: str, lopa: Lopa, safeguard_keys: Sequence[str]) -> None:
    values = {
        "row": row,
        "initiating_frequency": lopa.initiating_frequency,
        "layers": [safeguard_keys[index] for index in lopa.layers],
        "sif": None if lopa.sized is None else safeguard_keys[lopa.sized],
        "justifications": {safeguard_keys[index]: text for index, text in lopa.overrides.items()},
        "cause_tags": lopa.cause_tags,
        "control_system_is_cause": lopa.control_system_is_cause,
    }
    if lopa.has_own_target:
        message = _("The imported file gave this scenario a target of %(value)g a year.")
        values["notes"] = message % {"value": lopa.tolerable_frequency}
    scenario = writer.create(LopaScenario, values)
    for role, factors in (("enabling", lopa.enabling), ("modifier", lopa.modifiers)):
        for factor in factors:
            about = {"name": factor.text, "probability": factor.probability}
            applies_to = [factor.category] if factor.category else []
            writer.create(LopaFactor, {"scenario": scenario, "role": role, "categories": applies_to} | about)
