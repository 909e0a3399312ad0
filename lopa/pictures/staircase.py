"""One scenario as a staircase on a log scale, from the initiating to the tolerable frequency."""

from dataclasses import dataclass
from math import ceil, floor, log10

from django.utils.translation import gettext as _

from hazop.methods.decimals import product
from lopa.pictures.canvas import AMBER, BLUE, GREEN, GREY, RED, Canvas, text_width, wrapped
from lopa.services.refusals import figure
from lopa.services.sheets import Sheet, shown_category

_LEFT, _TOP, _PLOT_HEIGHT, _LABELS = 56, 34, 230, 84
_MOST_TICKS = 9
_FIGURE_HEIGHT = 20


@dataclass(frozen=True)
class _Stair:
    name: str
    factor: str
    frequency: float
    colour: str


def staircase(sheet: Sheet) -> str:
    """The governing category. Empty while there is no initiating frequency; it stops at a blank or a 0."""
    stairs = _stairs(sheet)
    if not stairs:
        return ""
    tolerable = shown_category(sheet.result).tolerable_frequency
    levels = [log10(stair.frequency) for stair in stairs] + ([log10(tolerable)] if tolerable else [])
    top, bottom = ceil(max(levels)), floor(min(levels) - 0.3)
    longest_word = max(text_width(word, 13) for stair in stairs for word in ("", *stair.name.split()))
    tread = min(max(480 / len(stairs), 108, longest_word + 20), 200)
    right = _LEFT + tread * len(stairs)
    title = _("Staircase of scenario %(number)s: %(arithmetic)s") % vars(sheet)
    gap = sheet.verdict if sheet.worded.code == "gap" else ""
    margin = max(text_width(each, bold=True) for each in (gap, _("Tolerable"), figure(tolerable))) + 22
    canvas = Canvas(right + margin, _TOP + _PLOT_HEIGHT + _LABELS, title)

    def height(level: float) -> float:
        return _TOP + (top - level) / (top - bottom) * _PLOT_HEIGHT

    canvas.text(2, 14, _("a year"), "start", font_size=12)
    for decade in range(top, bottom - 1, -ceil((top - bottom + 1) / _MOST_TICKS)):
        y = height(decade)
        for index, level in enumerate(levels[: len(stairs)]):
            # A rule through a stair's figure would read as a strike.
            if not 0 < height(level) - y < _FIGURE_HEIGHT:
                x = _LEFT + index * tread
                canvas.line([(x, y), (x + tread, y)], GREY, 0.5, stroke_opacity=0.6)
        canvas.text(_LEFT - 8, height(decade) + 4, f"1e{decade}" if decade else "1", "end", font_size=12)
    outline = []
    for index, stair in enumerate(stairs):
        x, y = _LEFT + index * tread, height(log10(stair.frequency))
        canvas.box(x, y, tread, height(bottom) - y, stair.colour, stroke_width=0, rx=0, fill_opacity=0.22)
        is_struck = tolerable and 0 < y - height(log10(tolerable)) < _FIGURE_HEIGHT + 2
        canvas.text(x + tread / 2, y + (18 if is_struck else -7), figure(stair.frequency), font_weight="bold")
        canvas.text(x + tread / 2, height(bottom) + 19, stair.factor, font_weight="bold")
        canvas.text(x + tread / 2, height(bottom) + 37, wrapped(stair.name, tread - 6, 3, 13), font_size=13)
        outline += [(x, y), (x + tread, y)]
    canvas.line(outline, width=2.5)
    if tolerable:
        target, last = height(log10(tolerable)), outline[-1][1]
        canvas.line([(_LEFT, target), (right + 12, target)], RED, 2, stroke_dasharray="7 4")
        canvas.text(right + 18, target + 5, [_("Tolerable"), figure(tolerable)], "start")
        if gap:
            canvas.line([(right + 7, last), (right + 7, target)], RED, 4)
            y = min((last + target) / 2, target - 17)
            canvas.text(right + 18, max(y, 14), gap, "start", font_weight="bold")
    return canvas.svg()


def _stairs(sheet: Sheet) -> list[_Stair]:
    stairs: list[_Stair] = []
    for step in shown_category(sheet.result).steps:
        if not step.frequency:
            return stairs
        if step.kind == "initiating_frequency":
            stairs.append(_Stair(sheet.cause, _("Cause"), step.frequency, AMBER))
        else:
            colour = BLUE if step.kind == "layers" else GREY
            stairs.append(_Stair(step.name, f"× {figure(step.value)}", step.frequency, colour))
    sif = sheet.result.sif_credit
    if sif and sif.credited and sif.pfd and (left := product([stairs[-1].frequency, sif.pfd])):
        stairs.append(_Stair(f"SIF: {sif.layer.name}", f"× {figure(sif.pfd)}", left, GREEN))
    return stairs
