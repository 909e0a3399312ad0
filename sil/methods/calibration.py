"""The limits between the categories of the risk graph."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from lopa.methods.findings import InputError, check_choice, check_number

CONSEQUENCES = ("injury", "environment", "cost")
CATEGORIES = {
    **dict.fromkeys(CONSEQUENCES, ("C_A", "C_B", "C_C", "C_D")),
    "occupancy": ("F_A", "F_B"),
    "avoidable": ("P_A", "P_B"),
    "demand_rate": ("W1", "W2", "W3"),
}
SCALED = (*CONSEQUENCES, "occupancy", "demand_rate")
# Far outside any plant's figures. They keep every distance finite.
SMALLEST_TOP, LARGEST = 1e-12, 1e15


@dataclass(frozen=True)
class Scale:
    """A category includes its upper limit, and zero belongs to the first."""

    limits: tuple[float, ...]
    top: float


@dataclass(frozen=True)
class Calibration:
    """The defaults are those of Lopes (2010), after IEC 61511-3."""

    injury: Scale = Scale((0.1, 1, 2), 5)
    environment: Scale = Scale((1, 2.5, 4), 5)
    cost: Scale = Scale((10_000, 50_000, 100_000), 500_000)
    occupancy: Scale = Scale((0.3,), 1)
    demand_rate: Scale = Scale((0.1, 1), 10)

    def __post_init__(self) -> None:
        for parameter in SCALED:
            _check(parameter, self.scale(parameter))

    def scale(self, parameter: str) -> Scale:
        scale: Scale = getattr(self, parameter)
        return scale

    def to_json(self) -> dict[str, dict[str, object]]:
        return {
            name: {"limits": list(self.scale(name).limits), "top": self.scale(name).top} for name in SCALED
        }

    @classmethod
    def from_json(cls, data: object) -> "Calibration":
        """Reads `{"cost": {"limits": [...], "top": ...}}`. Whatever is left out keeps its default."""
        if not isinstance(data, Mapping):
            raise InputError("malformed", "calibration")
        scales = {}
        for parameter, given in data.items():
            check_choice("calibration", parameter, SCALED)
            field, default = f"calibration.{parameter}", DEFAULT_CALIBRATION.scale(parameter)
            if not isinstance(given, Mapping) or not given.keys() <= {"limits", "top"}:
                raise InputError("malformed", field)
            limits = given.get("limits", default.limits)
            if not isinstance(limits, list | tuple):
                raise InputError("malformed", field)
            scales[parameter] = Scale(tuple(limits), given.get("top", default.top))
        return cls(**scales)


def _check(parameter: str, scale: Scale) -> None:
    field, count = f"calibration.{parameter}", len(CATEGORIES[parameter]) - 1
    if len(scale.limits) != count:
        raise InputError("limit_count", field, count=count)
    for limit in (*scale.limits, scale.top):
        if limit is None:
            raise InputError("missing", field)
        check_number(field, limit)
    check_number(field, scale.top, SMALLEST_TOP, 1 if parameter == "occupancy" else LARGEST)
    for lower, upper in pairwise((*scale.limits, scale.top)):
        if lower >= upper:
            raise InputError("limits_unordered", field, lower=lower, upper=upper)


DEFAULT_CALIBRATION = Calibration()
