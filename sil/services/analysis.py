"""What is worked out only when someone looks at one function."""

from dataclasses import asdict

from hazop.methods.decimals import HOURS_A_YEAR
from sil.methods.assessment import Json, requirement_of, shift_json
from sil.methods.calibration import SCALED, Calibration
from sil.methods.proof_test import CurvePoint, interval_curve
from sil.methods.risk_graph import GraphInputs
from sil.methods.saw_tooth import saw_tooth
from sil.methods.sensitivity import by_parameter, ranked_shifts, step_plot
from sil.methods.uncertainty import Uncertainty, uncertainty
from sil.models import SafetyFunction
from sil.services.design import Design

_BLANK = GraphInputs(None, None, None, None, None, None)


def sensitivity_of(function: SafetyFunction, calibration: Calibration) -> Json:
    """Each part is empty while an input of the risk graph is blank."""
    inputs = function.graph_inputs or _BLANK
    stairs = {name: step_plot(inputs, name, calibration) for name in SCALED}
    return {
        "by_parameter": [
            {
                "parameter": name,
                "nearest_up": shift_json(f.nearest_up),
                "nearest_down": shift_json(f.nearest_down),
            }
            for name, f in by_parameter(inputs, function.vary, calibration).items()
        ],
        "ranked": [shift_json(each) for each in ranked_shifts(inputs, function.vary, calibration)],
        "steps": {name: [asdict(stair) for stair in each] for name, each in stairs.items() if each},
    }


def longest_hours(result: Json) -> int | None:
    found = result["longest_interval"]
    return int(found["hours"]) if found["status"] == "found" else None


def curve_of(result: Json, design: Design) -> list[CurvePoint]:
    """It reaches past the present intervals and the longest that passes."""
    if not design.intervals:
        return []
    reach = 1.5 * max(filter(None, (*design.intervals, longest_hours(result), HOURS_A_YEAR)))
    return interval_curve(design.groups, requirement_of(result), reach)


def uncertainty_of(result: Json, design: Design) -> Uncertainty | None:
    return uncertainty(design.groups, requirement_of(result))


def over_time(result: Json, design: Design) -> list[tuple[float, float]]:
    """Hours and the PFD then. Empty in high demand, and while the design is incomplete."""
    return [] if result["high_demand"] or result["pfd"] is None else saw_tooth(design.groups)
