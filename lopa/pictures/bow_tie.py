"""A group of scenarios as a bow-tie: causes, the layers before and after the top event, the consequence."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from lopa.models import ConsequenceGroup
from lopa.pictures.canvas import AMBER, BLUE, GREEN, GREY, RED, Canvas, wrapped
from lopa.services.refusals import figure
from lopa.services.sheets import Line, Sheet
from lopa.services.verdicts import worded

_LANE, _BOX, _SLOT, _FAN, _KNOT, _MARGIN, _LEGEND = 116, 184, 128, 44, 130, 4, 48
# A relief device keeps the vessel whole. These act once containment is lost.
_AFTER_THE_EVENT = ("passive", "mitigation")
_TONES = {"good": GREEN, "warning": AMBER, "danger": RED}


def bow_tie(group: ConsequenceGroup, sheets: Sequence[Sheet]) -> str:
    """One lane for each of the group's scenarios. Empty while it has none."""
    if not sheets:
        return ""
    sides = [_sides(sheet) for sheet in sheets]
    before = max(len(left) for left, _right in sides) * _SLOT + 16
    after = max(len(right) for _left, right in sides) * _SLOT + 124
    knot = _MARGIN + _BOX + before + _FAN
    lanes_right = knot + _KNOT + _FAN
    end = lanes_right + after + _FAN
    height = len(sheets) * _LANE
    middle = height / 2
    canvas = Canvas(end + _BOX + _MARGIN, height + _LEGEND, _("Bow-tie of “%s”") % group.name)

    for index, (sheet, (left, right)) in enumerate(zip(sheets, sides, strict=True)):
        y = (index + 0.5) * _LANE
        canvas.line([(_MARGIN + _BOX, y), (knot - _FAN, y), (knot, middle)], GREY)
        canvas.line([(knot + _KNOT, middle), (lanes_right, y), (end - _FAN, y), (end, middle)], GREY)
        canvas.box(_MARGIN, y - 42, _BOX, 84, AMBER)
        cause = wrapped(f"{sheet.number} {sheet.cause}", _BOX - 8, 3)
        canvas.centred(_MARGIN + _BOX / 2, y, cause, _("%s a year") % sheet.lines[0].value)
        for start, lines in ((_MARGIN + _BOX + 8, left), (lanes_right, right)):
            for slot, line in enumerate(lines):
                _barrier(canvas, start + (slot + 0.5) * _SLOT, y, line, _TONES[sheet.worded.tone])
        canvas.text(end - _FAN - 4, y - 8, sheet.mitigated_frequency, "end", font_weight="bold")
        canvas.text(end - _FAN - 4, y + 18, sheet.verdict, "end", font_size=13)

    canvas.box(knot, middle - 46, _KNOT, 92, AMBER, rx=46)
    canvas.centred(knot + _KNOT / 2, middle, wrapped(group.top_event or _("Top event"), _KNOT - 16, 3))
    canvas.box(end, middle - 50, _BOX, 100, RED)
    summed = group.result.get("summed_frequency")
    total = _("Incomplete") if summed is None else "Σ " + _("%s a year") % figure(summed)
    canvas.centred(end + _BOX / 2, middle, wrapped(group.name, _BOX - 8, 4), total)
    legend = _("Frequencies are per year, and leave out the safety functions being sized (SIF).")
    canvas.text(_MARGIN, height + 18, worded(group.result).full, "start", font_weight="bold")
    canvas.text(_MARGIN, height + 40, legend, "start", font_size=12)
    return canvas.svg()


def _sides(sheet: Sheet) -> tuple[list[Line], list[Line]]:
    """Factors are drawn where they enter the governing product, so that each lane multiplies out."""
    safeguards = sheet.case.safeguards
    left: list[Line] = []
    right: list[Line] = []
    for line in sheet.lines[1:]:
        if line.key in safeguards:
            (right if safeguards[line.key].layer_type in _AFTER_THE_EVENT else left).append(line)
        elif line.frequency:
            (left if line.kind == "enabling" else right).append(line)
    return left, right


def _barrier(canvas: Canvas, x: float, y: float, line: Line, verdict_colour: str) -> None:
    if line.kind in ("enabling", "modifier"):
        canvas.box(x - 7, y - 7, 14, 14, GREY, rx=7, fill_opacity=1)
    elif line.credited:
        canvas.box(
            x - 6, y - 15, 12, 30, verdict_colour if line.kind == "sif" else BLUE, rx=2, fill_opacity=1
        )
    else:
        canvas.box(x - 6, y - 15, 12, 30, GREY, rx=2, stroke_dasharray="3 3")
    value = f"SIF {line.value}" if line.kind == "sif" else f"× {line.value}"
    canvas.text(x, y - 21, value if line.credited else _("no credit"), font_weight="bold")
    canvas.text(x, y + 30, wrapped(line.name, _SLOT - 4, 2, 13), font_size=13)
