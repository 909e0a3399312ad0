"""The LOPA data of an imported file."""

from collections.abc import Mapping, Sequence

from django.utils.translation import gettext as _

from archive.building.builder import Builder
from importing.reading.study import Lopa
from lopa.models import LopaFactor, LopaScenario


def store_lopa(builder: Builder, scenarios: Mapping[str, Lopa], safeguard_keys: Sequence[str]) -> None:
    """`scenarios` are keyed by their rows' keys."""

    def create(row: str) -> None:
        lopa = scenarios[row]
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
            values["notes"] = _("The imported file gave this scenario a target of %(value)g a year.") % {
                "value": lopa.tolerable_frequency
            }
        scenario = builder.create(LopaScenario, values)
        for role, factors in (("enabling", lopa.enabling), ("modifier", lopa.modifiers)):
            for factor in factors:
                about = {"name": factor.text, "probability": factor.probability}
                applies_to = [factor.category] if factor.category else []
                builder.create(
                    LopaFactor, {"scenario": scenario, "role": role, "categories": applies_to} | about
                )

    builder.each(list(scenarios), create)
