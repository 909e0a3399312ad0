"""An example site whose studies share devices. It is model-written, and every figure is made up."""

from datetime import timedelta
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.models import CRITERIA, Cause, Deviation, Node, Recommendation, Row, Safeguard, Site
from hazop.services.studies import new_study
from hazop.services.turns import a_turn
from hazop.services.writer import Writer
from lopa.models import LopaScenario
from lopa.services.libraries import layer_values
from sil.models import Device, SafetyFunction, VotingGroup
from sites.services.library import add_entry, change_entry
from sites.services.membership import create_site
from sites.services.taking import take_all_new
from sites.services.templates import make_template


def build(user: User) -> Site:
    with a_turn():
        site = create_site(user, {"name": _("Gas plant (example)")})
        entries = {
            code: add_entry(user, site.id, {"code": code, **entry}) for code, entry in _library().items()
        }
        for fill, title, days_ago, matrix in (
            (_separation, _("Inlet separation"), 5 * 365 + 60, "process-5x5"),
            (_compression, _("Gas compression"), 4 * 365 + 240, "process-5x5"),
            (_loading, _("Condensate loading"), None, "iso-17776"),
        ):
            values = {
                **{"title": title, "matrix": matrix, "site": site.name, "site_id": site.id},
                "assumptions": _("A model-written example. Every figure in it is made up."),
                "completed_on": days_ago and _day(-days_ago),
            }
            with new_study(user, values) as writer:
                take_all_new(writer)
                fill(_Sheet(writer))
            if fill is _separation:
                make_template(
                    user, {"study": writer.study.id, "site": site.id, "name": _("HAZOP of this site")}
                )
        # So that the studies have a change to look at.
        revised = {"value": 0.3, "source": _("Made-up plant records, revised")}
        change_entry(user, entries["level_loop"], {"values": revised})
    return site


def _day(days_ahead: int) -> str:
    return (timezone.localdate() + timedelta(days=days_ahead)).isoformat()


def _library() -> dict[str, dict[str, Any]]:
    source = _("Made-up plant records")
    loop = {"name": _("Level control loop fails"), "value": 0.1, "control_system": True}
    valve = {"name": _("Valve is closed by mistake"), "value": 0.1}
    relief = {"name": _("Relief valve in clean gas"), "value": 0.01, "layer_type": "relief"}
    transmitter = {
        **{"name": _("Level transmitter"), "lambda_du": "300 FIT", "lambda_dd": "900 FIT"},
        **{"lambda_s": "400 FIT", "hardware_type": "B", "capability": 3, "illustrative": True},
    }
    listed: dict[str, tuple[str, dict[str, Any]]] = {
        "level_loop": ("events", loop),
        "closed_valve": ("events", valve),
        "clean_relief": ("layers", relief),
        "level_transmitter": ("device_types", transmitter),
    }
    return {
        code: {"library": name, "values": each | {"source": source}} for code, (name, each) in listed.items()
    }


class _Sheet:
    def __init__(self, writer: Writer) -> None:
        self.writer = writer

    def node(self, title: str) -> None:
        self._node = self.writer.create(Node, {"title": title})

    def layer(self, tag: str, text: str, **values: Any) -> Safeguard:
        return self.writer.create(Safeguard, {"tag": tag, "text": text, "criteria": list(CRITERIA), **values})

    def row(self, words: tuple[str, str, str], levels: tuple[str, str], *safeguards: Safeguard) -> Row:
        """`words` are the deviation, cause and consequence. `levels` are the likelihood and severity."""
        create = self.writer.create
        deviation = create(Deviation, {"node": self._node, "text": words[0]})
        rating = {"likelihood": levels[0], "severity": {"overall": levels[1]}}
        cause = create(Cause, {"deviation": deviation, "text": words[1]})
        values = {"consequence": words[2], "ratings": {"current": rating}, "safeguards": safeguards}
        return create(Row, {"cause": cause, **values})

    def lopa(self, row: Row, event: str, *layers: Safeguard, sif: Safeguard | None = None) -> None:
        self.writer.create(
            LopaScenario, {"row": row, "initiating_event": event, "layers": layers, "sif": sif}
        )

    def action(self, row: Row, text: str, owner: str, days_ahead: int) -> None:
        action = self.writer.create(Recommendation, {"text": text, "owner": owner, "due": _day(days_ahead)})
        self.writer.update(row, {"recommendations": [action]})


def _separation(sheet: _Sheet) -> None:
    writer = sheet.writer
    sheet.node(_("Inlet separator V-101"))
    relief = sheet.layer("PSV-101", _("Relief valve PSV-101"), **layer_values(writer.study, "clean_relief"))
    alarm = sheet.layer(
        "PAH-102", _("Alarm PAH-102, and the operator"), **layer_values(writer.study, "alarm")
    )
    trip = _level_trip(sheet)
    blocked = (_("More pressure"), _("Gas outlet valve HV-110 is closed by mistake"), _("V-101 ruptures"))
    sheet.lopa(sheet.row(blocked, ("2", "4"), relief, alarm), "closed_valve", relief, alarm)
    flooded = (_("High level"), _("Level valve LV-105 fails closed"), _("Liquid reaches the compressor"))
    sheet.lopa(sheet.row(flooded, ("2", "4"), trip), "level_loop", sif=trip)
    fire = (_("High temperature"), _("Pool fire under V-101"), _("V-101 is overpressured by boiling"))
    row = sheet.row(fire, ("3", "4"), relief)
    sheet.action(row, _("Check the size of PSV-101 for the fire case"), writer.user.username, -45)


def _level_trip(sheet: _Sheet) -> Safeguard:
    create = sheet.writer.create
    trip = sheet.layer("LSHH-101", _("High-level trip LSHH-101 closes the inlet"), layer_type="sif")
    function = create(SafetyFunction, {"safeguard": trip, "link_pfd": True})
    tested = {"beta": 0.05, "beta_d": 0.02, "test_interval_h": "1 year", "mttr_h": 8, "mrt_h": 8}
    made_up = {"capability": 3, "source": _("Illustrative"), "lambda_s": "500 FIT"}
    transmitter = {"device_type": sheet.writer.study.devicetype_set.get()}
    solver = made_up | {"lambda_du": "20 FIT", "lambda_dd": "2000 FIT", "hardware_type": "B"}
    valve = made_up | {"lambda_du": "900 FIT", "lambda_dd": 0, "hardware_type": "A"}
    for role, voting, tags, data in (
        ("sensor", "2oo3", ("LT-101A", "LT-101B", "LT-101C"), transmitter),
        ("logic_solver", "1oo2", ("PLC-101",), solver),
        ("final_element", "1oo2", ("XV-101", "XV-102"), valve),
    ):
        devices = [create(Device, {"tag": tag, **data}) for tag in tags]
        create(
            VotingGroup, {"function": function, "role": role, "voting": voting, "devices": devices} | tested
        )
    return trip


def _compression(sheet: _Sheet) -> None:
    study = sheet.writer.study
    sheet.node(_("Compressor K-201"))
    why = _("The gas is wet after a trip")
    relief = sheet.layer(
        "psv 101",
        _("Relief valve psv 101, on the separator"),
        pfd=0.02,
        layer_type="relief",
        pfd_justification=why,
    )
    check = sheet.layer(
        "NRV-201", _("Check valve NRV-201"), pfd=0.1, layer_type="backflow", pfd_justification=why
    )
    back = (_("Reverse flow"), _("Suction valve HV-201 is left open at a stop"), _("V-101 is overpressured"))
    sheet.lopa(sheet.row(back, ("3", "3"), relief, check), "closed_valve", relief, check)
    alarm = sheet.layer("LAH-202", _("Alarm LAH-202, and the operator"), **layer_values(study, "alarm"))
    wet = (_("High level"), _("Level valve LV-205 fails closed"), _("K-201 is wrecked, and gas escapes"))
    row = sheet.row(wet, ("4", "4"), alarm)
    sheet.lopa(row, "level_loop", alarm)
    sheet.action(row, _("Trip K-201 on high level in its suction drum"), _("Instrumentation"), -120)


def _loading(sheet: _Sheet) -> None:
    sheet.node(_("Truck loading bay"))
    probe = sheet.layer("LSH-301", _("Overfill probe LSH-301 stops the loading"))
    full = (_("More flow"), _("Wrong quantity is preset"), _("Spill and fire at the loading bay"))
    row = sheet.row(full, ("C", "III"), probe)
    sheet.action(row, _("Test LSH-301 before each loading"), sheet.writer.user.username, 10)
    gas = (_("Gas in the liquid"), _("LT-101A reads high and V-101 empties"), _("Gas reaches the truck"))
    row = sheet.row(gas, ("B", "IV"))
    sheet.action(row, _("Add a low-level trip to V-101"), _("Process engineering"), 90)
