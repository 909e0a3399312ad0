"""A made-up plant with its P&ID, which scripts/example_drawing.py draws. A language model wrote both."""

from pathlib import Path
from typing import Any, NamedTuple

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from drawings.models import Drawing, Mark
from hazop.extensions import Example
from hazop.models import Cause, Deviation, Node, Row, Safeguard, StoredFile
from hazop.services.writer import Writer

SHEET = Path(__file__).with_name("PID-100.pdf")
# A3, as `shown_size` gives it. Known beforehand, so that nothing is drawn while the study is being written.
_PIXELS = [8282, 5856]


class Scenario(NamedTuple):
    node: int
    deviation: Any
    cause: Any
    tag: str
    consequence: Any
    severity: str
    safeguard: str = ""


_OPEN, _CLOSED = _("%(tag)s fails open"), _("%(tag)s fails closed")
_LOW, _HIGH = _("%(tag)s reads low"), _("%(tag)s reads high")
_BURSTS, _CARRIES = _("Overpressure of V-101 and release of gas"), _("Liquid carried into the fuel gas")
_DRY, _STOPS = _("P-101 runs dry and its seal fails"), _("Production stops")
_HOT, _SPILL = _("Hot oil gives off vapour in storage"), _("Release of oil and pool fire")
_RELIEF, _HIGH_TRIP, _LOW_TRIP, _ALARM = "PSV-103", "LSHH-104", "LSLL-106", "TAH-110"
_SAFEGUARDS = {
    _RELIEF: _("Relief valve %(tag)s"),
    _HIGH_TRIP: _("%(tag)s closes XV-101"),
    _LOW_TRIP: _("%(tag)s stops the pump"),
    _ALARM: _("Alarm %(tag)s and operator action"),
}
SCENARIOS = (
    Scenario(0, _("No flow"), _("%(tag)s closes by mistake"), "XV-101", _STOPS, "1"),
    Scenario(0, _("High pressure"), _CLOSED, "PV-102", _BURSTS, "4", _RELIEF),
    Scenario(0, _("High pressure"), _LOW, "PT-102", _BURSTS, "4", _RELIEF),
    Scenario(0, _("High pressure"), _("External fire under %(tag)s"), "V-101", _BURSTS, "4", _RELIEF),
    Scenario(0, _("Low pressure"), _OPEN, "PV-102", _STOPS, "1"),
    Scenario(0, _("High level"), _LOW, "LT-105", _CARRIES, "3", _HIGH_TRIP),
    Scenario(0, _("Low level"), _HIGH, "LT-105", _DRY, "3", _LOW_TRIP),
    Scenario(1, _("No flow"), _("%(tag)s stops"), "P-101", _CARRIES, "3", _HIGH_TRIP),
    Scenario(1, _("No flow"), _CLOSED, "LV-105", _CARRIES, "3", _HIGH_TRIP),
    Scenario(1, _("High flow"), _OPEN, "LV-105", _DRY, "3", _LOW_TRIP),
    Scenario(1, _("High temperature"), _CLOSED, "TV-109", _HOT, "2", _ALARM),
    Scenario(1, _("High temperature"), _("Fouling of %(tag)s"), "E-101", _HOT, "2", _ALARM),
    Scenario(1, _("Low temperature"), _OPEN, "TV-109", _("Wax settles in the line"), "1"),
    Scenario(
        1, _("Loss of containment"), _("A tube of %(tag)s leaks"), "E-101", _("Oil in the cooling water"), "2"
    ),
    Scenario(1, _("Loss of containment"), _("The seal of %(tag)s leaks"), "P-101", _SPILL, "3"),
)
_NODES = (
    (_("Flash drum V-101"), [[0.03, 0.05], [0.73, 0.05], [0.73, 0.49], [0.03, 0.49]]),
    (_("Transfer to storage"), [[0.29, 0.56], [0.96, 0.56], [0.96, 0.87], [0.29, 0.87]]),
)


def fill(writer: Writer, *, finished: bool = False) -> None:
    """Unless `finished`, a control valve is in no cause and a safeguard's tag has a slip, to be found."""
    values = {"file": StoredFile.keep(writer.study, SHEET.read_bytes()), "file_name": SHEET.name}
    values |= {"number": SHEET.stem, "revision": "A"}
    drawing = writer.create(Drawing, values, kept={"format": "pdf", "pages": [_PIXELS]})
    nodes = [writer.create(Node, {"title": str(title)}) for title, _corners in _NODES]
    for node, (_title, corners) in zip(nodes, _NODES, strict=True):
        writer.create(Mark, {"drawing": drawing, "node": node, "shape": "area", "points": corners})
    slips = {} if finished else {_RELIEF: "PSV-130"}
    safeguards = {
        tag: writer.create(Safeguard, {"text": str(text) % {"tag": slips.get(tag, tag)}})
        for tag, text in _SAFEGUARDS.items()
    }
    deviations: dict[tuple[int, str], Deviation] = {}
    for each in SCENARIOS:
        place = each.node, str(each.deviation)
        if place not in deviations:
            deviations[place] = writer.create(Deviation, {"node": nodes[each.node], "text": place[1]})
        if finished or each.tag != "TV-109":
            cause = writer.create(
                Cause, {"deviation": deviations[place], "text": str(each.cause) % {"tag": each.tag}}
            )
            rating = {"likelihood": "2", "severity": {"people": each.severity}}
            cited = [safeguards[each.safeguard]] if each.safeguard else []
            row = {"consequence": str(each.consequence), "ratings": {"current": rating}, "safeguards": cited}
            writer.create(Row, {"cause": cause} | row)


FLASH_DRUM = Example(
    title=_("Flash drum"),
    description=_("A model-written HAZOP with a P&ID, and gaps for Drawings › Completeness to find."),
    values=lambda: {"title": gettext("Flash drum and transfer (model-written example)")},
    fill=fill,
    order=5,
)
