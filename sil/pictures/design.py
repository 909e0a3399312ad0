"""Where a design's failures come from, and how they grow with the proof-test interval."""

from collections.abc import Sequence
from math import ceil, floor, log10
from typing import Any

from django.utils.translation import gettext as _

from hazop.methods.decimals import HOURS_A_YEAR
from lopa.pictures.canvas import BLUE, GREEN, RED, Point
from sil.methods.proof_test import CurvePoint
from sil.pictures.canvas import Plot
from sil.wording.names import number, percent

_LONGEST_NAME = 56
_LEFT, _RIGHT, _TOP, _BOTTOM = 56, 464, 30, 190
_SAW_RIGHT = 436


def shares_svg(shares: Sequence[tuple[str, float]], measure: str) -> str:
    """A bar for each group's name and fraction."""
    title = _("Each group's share of the %(measure)s") % {"measure": measure}
    canvas = Plot(480, 28 + 42 * len(shares), title)
    canvas.label(0, 10, title, "start", font_weight="bold")
    for index, (name, share) in enumerate(shares):
        y = 36 + 42 * index
        canvas.label(0, y, name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…", "start")
        canvas.label(478, y, percent(share), "end", font_weight="bold")
        canvas.bar(0, y + 11, 478, 12, fill_opacity=0.08, rx=2)
        canvas.bar(0, y + 11, max(478 * share, 1.0), 12, fill=BLUE, rx=2)
    return canvas.svg()


def interval_svg(
    points: Sequence[CurvePoint],
    high_demand: bool,
    target: float | None = None,
    longest_h: float | None = None,
    now: Point | None = None,
) -> str:
    """`now` is the present interval and figure. The curve is dashed where the equations are out of range."""
    measure = "PFH" if high_demand else _("PFDavg")
    title = _("%(measure)s against the proof-test interval") % {"measure": measure}
    canvas = Plot(480, 236, title)
    canvas.label(0, 10, title, "start", font_weight="bold")
    curve = [(p, figure) for p in points if (figure := p.pfh if high_demand else p.pfd)]
    figures = [*(figure for _point, figure in curve), *filter(None, (target, now and now[1]))]
    low, end = floor(log10(min(figures, default=0.1))), points[-1].interval_h
    high = max(ceil(log10(max(figures, default=1))), low + 1)

    def place(hours: float, figure: float) -> Point:
        return _across(hours / end), _BOTTOM - (_BOTTOM - _TOP) * (log10(figure) - low) / (high - low)

    for power in range(high, low - 1, -ceil((high - low) / 7)):
        y = _BOTTOM - (_BOTTOM - _TOP) * (power - low) / (high - low)
        canvas.path((_LEFT, y), (_RIGHT, y), stroke_opacity=0.15)
        canvas.label(_LEFT - 6, y, number(10.0**power), "end", font_size=12)
    _time_axis(canvas, end)
    within = [place(p.interval_h, figure) for p, figure in curve if p.in_range]
    beyond = [place(p.interval_h, figure) for p, figure in curve if not p.in_range]
    if within:
        canvas.path(*within, stroke=BLUE, stroke_width=2.5)
    if beyond:
        canvas.path(*within[-1:], *beyond, stroke=BLUE, stroke_width=2, stroke_dasharray="2 4")
        canvas.label(_RIGHT - 4, _BOTTOM - 10, _("dotted: outside the equations' range"), "end", font_size=11)
    if target:
        y = place(0, target)[1]
        canvas.path((_LEFT, y), (_RIGHT, y), stroke=RED, stroke_width=1.5, stroke_dasharray="6 4")
        label = _("target %(figure)s") % {"figure": number(target)}
        canvas.label(_RIGHT - 4, y + (10 if y < _BOTTOM - 30 else -10), label, "end", font_size=12)
    if longest_h and longest_h <= end:
        x = _across(longest_h / end)
        canvas.path((x, _TOP), (x, _BOTTOM), stroke=GREEN, stroke_width=1.5)
        canvas.label(x - 5, _BOTTOM - 26, _("longest"), "end", font_size=12)
    if now and now[0] <= end and now[1]:
        x, y = place(*now)
        canvas.dot(x, y)
        canvas.label(x + 7, y + 11, _("now"), "start", font_size=12)
    return canvas.svg()


def saw_tooth_svg(points: Sequence[Point], average: float, target: float | None) -> str:
    """The PFD at each moment, over the bands of SIL."""
    title = _("PFD over time")
    canvas = Plot(480, 258, title)
    canvas.label(0, 10, title, "start", font_weight="bold")
    marks = [figure for figure in (average, target) if figure]
    end, peak = points[-1][0], max(*(pfd for _hours, pfd in points), *marks, 1e-9)
    high = min(floor(log10(peak)) + 1, 0)
    low = min(floor(log10(min(marks, default=peak))) - 1, high - 2)

    def height(pfd: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * (log10(max(pfd, 10.0**low)) - low) / (high - low)

    for power in range(low, high + 1, ceil((high - low) / 7)):
        canvas.label(_LEFT - 6, height(10.0**power), number(10.0**power), "end", font_size=12)
    for sil in range(max(-high, 1), min(-low, 5)):
        top, bottom = height(10.0**-sil), height(10.0 ** -(sil + 1))
        canvas.bar(_LEFT, top, _SAW_RIGHT - _LEFT, bottom - top, fill_opacity=0.1 if sil % 2 else 0.04)
        canvas.label(_SAW_RIGHT + 5, (top + bottom) / 2, f"SIL {sil}", "start", font_size=12)
    _time_axis(canvas, end, _SAW_RIGHT)
    canvas.path(
        *((_across(hours / end, _SAW_RIGHT), height(pfd)) for hours, pfd in points),
        stroke=BLUE,
        stroke_width=1.8,
    )
    for x, figure, label, colour, dashes in (
        (_LEFT, average, _("average %(figure)s"), GREEN, "none"),
        (_LEFT + 210, target, _("target %(figure)s"), RED, "6 4"),
    ):
        if figure:
            style: dict[str, Any] = {"stroke": colour, "stroke_width": 1.5, "stroke_dasharray": dashes}
            canvas.path((_LEFT, height(figure)), (_SAW_RIGHT, height(figure)), **style)
            canvas.path((x, 246), (x + 22, 246), **style)
            canvas.label(x + 28, 246, label % {"figure": number(figure)}, "start", font_size=12)
    return canvas.svg()


def _across(fraction: float, right: float = _RIGHT) -> float:
    return _LEFT + (right - _LEFT) * fraction


def _time_axis(canvas: Plot, end: float, right: float = _RIGHT) -> None:
    if end > 2 * HOURS_A_YEAR:
        unit, name = HOURS_A_YEAR, _("years")
    elif end > HOURS_A_YEAR / 4:
        unit, name = HOURS_A_YEAR // 12, _("months")
    else:
        unit, name = 1, _("hours")
    step = ceil(end / unit / 8)
    canvas.path((_LEFT, _TOP), (_LEFT, _BOTTOM), (right, _BOTTOM), stroke_opacity=0.5)
    for count in range(0, int(end / unit) + 1, step):
        x = _across(count * unit / end, right)
        canvas.path((x, _BOTTOM), (x, _BOTTOM + 4), stroke_opacity=0.5)
        canvas.label(x, _BOTTOM + 14, str(count), font_size=12)
    canvas.label(_across(0.5, right), _BOTTOM + 34, name, font_size=12)
