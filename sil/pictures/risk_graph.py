"""The risk graph, with the path taken."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from lopa.pictures.canvas import BLUE, GREY, INK, Point
from sil.methods.calibration import CATEGORIES
from sil.methods.risk_graph import GRAPH, column
from sil.pictures.canvas import Plot
from sil.wording.names import category_name, sil_mark, sil_name

_TOP, _LANE = 48, 21
_ROOT, _C, _F, _P, _MERGE, _X, _TABLE = 8, 30, 100, 170, 232, 290, 340
_CELL, _ROW = 50, 46.2

Branch = tuple[tuple[str, ...], list[Point]]


def risk_graph_svg(path: Sequence[str] = ()) -> str:
    """`path` is as `evaluate_graph` gives it. With none, the bare graph is drawn."""
    title = _("Risk graph")
    if path:
        result = GRAPH[path[-1]][int(path[-2][1:]) - 1]
        title = f"{title}: {', '.join(map(category_name, path))}: {sil_name(result)}"
    canvas = Plot(496, 320, title)
    route, labels = tuple(path[:-2]), {}
    for forks, points in sorted(_branches(), key=lambda branch: branch[0] == route):
        if forks == route:
            canvas.path(*points, stroke=BLUE, stroke_width=4)
        else:
            canvas.path(*points, stroke=GREY)
        for depth in range(len(forks)):
            labels[forks[: depth + 1]] = points[2 + 2 * depth]
    for forks, (x, y) in labels.items():
        taken = forks == route[: len(forks)]
        canvas.label(x + 26, y - 10, category_name(forks[-1]), **_emphasis(taken))
    _table(canvas, path)
    return canvas.svg()


def _branches() -> Iterator[Branch]:
    """Each way from the start to a row of the table."""
    start = [(_ROOT, _lane(4.5)), (_C, _lane(4.5))]
    yield ("C_A",), [*start, (_C, _row(0)), (_X, _row(0))]
    for consequence in (1, 2, 3):
        first = 4 * consequence - 3
        for occupancy in (0, 1):
            for avoidance in (0, 1):
                at_c, at_f = _lane(first + 1.5), _lane(first + 2 * occupancy + 0.5)
                at_p, row = (
                    _lane(first + 2 * occupancy + avoidance),
                    column(consequence, occupancy, avoidance),
                )
                names = (
                    CATEGORIES["injury"][consequence],
                    CATEGORIES["occupancy"][occupancy],
                    CATEGORIES["avoidable"][avoidance],
                )
                forks = [(_C, at_c), (_F, at_c), (_F, at_f), (_P, at_f), (_P, at_p), (_MERGE, at_p)]
                yield names, [*start, *forks, (_X - 14, _row(row)), (_X, _row(row))]


def _table(canvas: Plot, path: Sequence[str]) -> None:
    for row in range(6):
        canvas.label(_X + 22, _row(row), f"X{row + 1}", **_emphasis(f"X{row + 1}" in path))
    for index, (demand, results) in enumerate(GRAPH.items()):
        x = _TABLE + index * _CELL
        canvas.label(x + _CELL / 2, 12, demand, **_emphasis(demand in path))
        for row, sil in enumerate(results):
            reached = demand in path and f"X{row + 1}" in path
            fill = {"fill": BLUE} if reached else {"fill": INK, "fill_opacity": 0.07}
            canvas.bar(x + 2, _row(row) - _ROW / 2 + 2, _CELL - 4, _ROW - 4, rx=4, **fill)
            ink = (
                {"fill": "#ffffff", "font_weight": "bold", "font_size": 20} if reached else {"font_size": 15}
            )
            canvas.label(x + _CELL / 2, _row(row) + reached, sil_mark(sil), "middle", **ink)


def _lane(index: float) -> float:
    return _TOP + index * _LANE


def _row(index: int) -> float:
    return _TOP + index * _ROW


def _emphasis(taken: bool) -> dict[str, str]:
    return {"font_weight": "bold"} if taken else {"fill_opacity": "0.7"}
