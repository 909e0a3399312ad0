"""The required SIL as one parameter moves and the others are held."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from lopa.methods.bands import SILS
from sil.methods.sensitivity import Stair
from sil.pictures.canvas import Plot
from sil.wording.names import amount, category_name, sil_mark

_LEFT, _RIGHT, _TOP, _BOTTOM = 36, 262, 34, 148


def step_plot_svg(name: str, value: float, stairs: Sequence[Stair]) -> str:
    """Categories have equal widths, or the low ones would be too thin to see. Within each it is linear."""
    canvas = Plot(296, 196, _("%(parameter)s: SIL in each category") % {"parameter": name})
    canvas.label(_LEFT - 30, 10, f"{name}: {amount(value)}", "start", font_weight="bold")
    for sil in SILS:
        canvas.path((_LEFT, _height(sil)), (_RIGHT, _height(sil)), stroke_opacity=0.12)
        canvas.label(_LEFT - 12, _height(sil), sil_mark(sil), fill_opacity=0.75)
    width = (_RIGHT - _LEFT) / len(stairs)
    edges = [_LEFT + index * width for index in range(len(stairs) + 1)]
    for x, limit in zip(edges, (0, *(stair.upper for stair in stairs)), strict=True):
        canvas.path((x, _TOP), (x, _BOTTOM + 6), stroke_opacity=0.25)
        canvas.label(x, _BOTTOM + 17, amount(limit), font_size=11.5)
    corners = []
    for left, stair in zip(edges, stairs, strict=False):
        corners += [(left, _height(stair.sil)), (left + width, _height(stair.sil))]
        canvas.label(left + width / 2, _BOTTOM + 35, category_name(stair.category), fill_opacity=0.75)
    canvas.path(*corners, stroke_width=2)
    left, stair = next(pair for pair in zip(edges, stairs, strict=False) if pair[1].current)
    canvas.dot(left + width * (value - stair.lower) / ((stair.upper - stair.lower) or 1), _height(stair.sil))
    return canvas.svg()


def _height(sil: str) -> float:
    return _BOTTOM - (_BOTTOM - _TOP) * SILS.index(sil) / (len(SILS) - 1)
