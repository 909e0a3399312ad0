"""An event tree, from its initiating event on the left to its outcomes on the right."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from lopa.methods.branches import nested
from lopa.methods.event_tree import Branch
from lopa.models import EventTree
from lopa.pictures.canvas import AMBER, BLUE, GREY, Canvas, wrapped
from lopa.services.refusals import figure
from lopa.services.trees import evaluated, starting_frequency

_ROW, _COLUMN, _START, _OUTCOME, _MARGIN = 62, 156, 176, 204, 22


def event_tree(tree: EventTree) -> str:
    """Empty while it has no branches."""
    result = evaluated(tree)
    if not result.points:
        return ""
    right = _START + 24 + _COLUMN * max(len(point.path) for point in result.points.values())
    height = _ROW * len(result.outcomes) + 2 * _MARGIN
    canvas = Canvas(right + _OUTCOME, height, _("Event tree of “%s”") % tree.name)
    rows = {key: _MARGIN + (index + 0.5) * _ROW for index, key in enumerate(result.outcomes)}

    def fork(branches: Sequence[Branch], x: float) -> float:
        """Draws the branches, and gives the height at which their fork is entered."""
        heights = []
        for branch in branches:
            y = fork(branch.branches, x + _COLUMN) if branch.branches else rows[branch.key]
            heights.append(y)
            canvas.line([(x, y), (x + _COLUMN, y)], BLUE, 2)
            name = wrapped(branch.name or "…", _COLUMN - 12, 2)
            canvas.text(x + 8, y - 6 - 17 * (len(name) - 1), name, "start")
            canvas.text(x + 8, y + 17, figure(branch.probability), "start", font_weight="bold")
            if not branch.branches:
                canvas.line([(x + _COLUMN, y), (right, y)], GREY, 1, stroke_dasharray="2 4")
                _outcome(canvas, right + 8, y, result.outcomes[branch.key])
        canvas.line([(x, heights[0]), (x, heights[-1])], BLUE, 2, stroke_linecap="square")
        return (heights[0] + heights[-1]) / 2

    y = fork(nested(tree.branches), _START + 24)
    canvas.line([(_START, y), (_START + 24, y)], BLUE, 2)
    canvas.box(2, y - 42, _START - 2, 84, AMBER)
    name = wrapped(tree.name or _("Initiating event"), _START - 14, 3)
    canvas.centred(_START / 2, y, name, _("%s a year") % figure(starting_frequency(tree)))
    return canvas.svg()


def _outcome(canvas: Canvas, x: float, y: float, frequency: float | None) -> None:
    text = _("Incomplete") if frequency is None else _("%s a year") % figure(frequency)
    canvas.text(x, y + 5, text, "start", font_weight="bold")
    if frequency and frequency < 1:
        canvas.text(x, y + 22, _("once in %s years") % figure(1 / frequency), "start", font_size=13)
