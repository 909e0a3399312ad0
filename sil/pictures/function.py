"""Every picture that one function's data allows."""

from collections.abc import Iterator

from sil.methods.assessment import Json
from sil.methods.calibration import SCALED, Calibration
from sil.methods.sensitivity import step_plot
from sil.models import SafetyFunction
from sil.pictures.design import interval_svg, saw_tooth_svg, shares_svg
from sil.pictures.risk_graph import risk_graph_svg
from sil.pictures.steps import step_plot_svg
from sil.services.analysis import curve_of, longest_hours, over_time
from sil.services.design import Design
from sil.wording.names import parameter_names
from sil.wording.sections import measure_of


def pictures_of(
    function: SafetyFunction, design: Design, calibration: Calibration
) -> Iterator[tuple[str, str]]:
    result, inputs = function.result, function.graph_inputs
    if inputs and result["graph"]:
        yield "risk_graph", risk_graph_svg(result["graph"]["path"])
        for name in SCALED:
            if stairs := step_plot(inputs, name, calibration):
                yield f"step_{name}", step_plot_svg(parameter_names()[name], getattr(inputs, name), stairs)
    names = design.names()
    shares = [
        (names.get(each["id"], ""), each["share"]) for each in result["groups"] if each["share"] is not None
    ]
    if shares:
        yield "shares", shares_svg(shares, measure_of(result)[1])
    if curve := _against_interval(result, design):
        yield "interval", curve
    if teeth := over_time(result, design):
        yield "saw_tooth", saw_tooth_svg(teeth, result["pfd"], result["target"])


def _against_interval(result: Json, design: Design) -> str:
    if not (points := curve_of(result, design)):
        return ""
    # The curve gives one interval to every group, so a design with several is not a point on it.
    shared, *others = design.intervals
    figure = result[measure_of(result)[0]]
    now = (shared, figure) if shared and figure and not others else None
    return interval_svg(points, result["high_demand"], result["target"], longest_hours(result), now)
