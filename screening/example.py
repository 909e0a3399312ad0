"""The LNG terminal of Frossard (2013, UFRJ): tables 14 to 16 for the APR, and 17 to 19 for LOPA.

The scenarios, levels, frequencies and PFDs are that study's, in Guideword's words. It has no FURIA inputs:
those here are made up to show the screening, and the study's assumptions say so.
"""

from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from hazop.models import CRITERIA, Cause, Deviation, Node, Row, Safeguard
from hazop.services.writer import Writer
from lopa.models import LopaScenario
from screening.models import Screening, Substance
from screening.services.substances import look_up

_METHANE = "74-82-8"


class _Effect(NamedTuple):
    text: str
    likelihood: int
    severity: int
    in_lopa: bool = False
    furia: dict[str, Any] | None = None


class _Hazard(NamedTuple):
    text: str
    cause: str
    detection: str
    safeguards: list[str]
    effects: list[_Effect]
    initiating_frequency: float | None = None


def study_values() -> dict[str, Any]:
    # Loads the library now, before the new study holds the database.
    look_up(_METHANE)
    return {
        "title": _("LNG regasification terminal (example)"),
        "method": "apr",
        "matrix": "apr-5x5",
        "scope": _(
            "Unloading, storage and vaporisation of liquefied natural gas, after Frossard (2013, UFRJ)."
        ),
        "assumptions": "\n".join(
            [
                _("The levels, initiating frequencies and PFDs are those of the published study."),
                _(
                    "That study rates rollover overpressure acceptable after LOPA. "
                    "Its own inputs give 1e-2 a year, which is intolerable."
                ),
                _("The FURIA inputs are illustrative. They are not from the published study."),
            ]
        ),
    }


def fill(writer: Writer) -> None:
    safeguards = {name: writer.create(Safeguard, values) for name, values in _safeguards().items()}
    methane = writer.create(Substance, {"name": _("LNG, as methane"), "cas": _METHANE})
    for title, hazards in (
        (_("Unloading"), _unloading()),
        (_("Storage"), _storage()),
        (_("Vaporisation"), _vaporisation()),
    ):
        node = writer.create(Node, {"title": title})
        for hazard in hazards:
            deviation = writer.create(Deviation, {"node": node, "text": hazard.text})
            cause = writer.create(Cause, {"deviation": deviation, "text": hazard.cause})
            cited = [safeguards[name] for name in hazard.safeguards]
            for effect in hazard.effects:
                row = _add_row(writer, cause, hazard, effect, cited)
                if effect.furia:
                    writer.create(Screening, {"row": row, "substance": methane, **effect.furia})


def _add_row(writer: Writer, cause: Cause, hazard: _Hazard, effect: _Effect, cited: list[Safeguard]) -> Row:
    rating = {"likelihood": str(effect.likelihood), "severity": {"overall": str(effect.severity)}}
    values = {"consequence": effect.text, "detection": hazard.detection, "ratings": {"current": rating}}
    row = writer.create(Row, {"cause": cause, "safeguards": cited, **values})
    if effect.in_lopa:
        layers = [each for each in cited if each.pfd is not None]
        scenario: dict[str, Any] = {
            "initiating_frequency": hazard.initiating_frequency,
            "initiating_justification": _("Frossard (2013), table 18."),
            "justifications": {
                each.key: _(
                    "The published study credits this valve with 0.01. "
                    "Common practice allows a control loop only 0.1."
                )
                for each in layers
                if each.layer_type == "control_loop"
            },
        }
        writer.create(LopaScenario, {"row": row, "layers": layers, **scenario})
    return row


def _safeguards() -> dict[str, dict[str, Any]]:
    def layer(text: str, layer_type: str, pfd: float) -> dict[str, Any]:
        credit = {
            "pfd": pfd,
            "criteria": list(CRITERIA),
            "pfd_justification": _("Frossard (2013), table 19."),
        }
        return {"text": text, "layer_type": layer_type, **credit}

    return {
        "flow_valve": layer(_("Flow control valve at the pumps"), "control_loop", 0.01),
        "movement_alarm": layer(_("Operator acts on the ship movement alarm"), "alarm", 0.1),
        "dike": layer(_("Dike around the tank"), "passive", 0.01),
        "leak_alarm": layer(_("Operator acts on the leak alarm"), "alarm", 0.1),
        "relief": layer(_("Pressure relief on the tank"), "relief", 0.1),
        "shutdown_valves": {"text": _("Emergency shutdown valves")},
        "shutdown": {"text": _("Emergency shutdown system")},
        "level_alarm": {"text": _("Overfill alarm"), "layer_type": "alarm"},
        "procedures": {"text": _("Start-up and maintenance procedures"), "layer_type": "procedure"},
    }


def _furia(
    accident: str, frequency: float, distance_m: float, inventory_t: float | None = None
) -> dict[str, Any]:
    inputs = {
        "accident": accident,
        "frequency": frequency,
        "distance_m": distance_m,
        "inventory_t": inventory_t,
    }
    return inputs | ({"process_temperature_c": -161} if accident == "vapour_cloud_explosion" else {})


def _unloading() -> list[_Hazard]:
    cloud = _furia("vapour_cloud_explosion", 1e-4, 400, 30)
    effects = [
        _Effect(_("Rapid phase transition"), 4, 3, in_lopa=True),
        _Effect(_("A vapour cloud ignites and explodes"), 2, 5, in_lopa=True, furia=cloud),
        _Effect(_("The sea freezes under the arms"), 3, 2),
    ]
    return [
        _Hazard(
            _("A loading arm parts"),
            _("The ship moves, and the arms are stretched until they break"),
            _("Ship movement detectors"),
            ["flow_valve", "movement_alarm", "shutdown_valves"],
            effects,
            0.1,
        )
    ]


def _storage() -> list[_Hazard]:
    cloud, pool, transition, explosion = (
        _("Toxic cloud"),
        _("Pool fire"),
        _("Rapid phase transition"),
        _("Explosion"),
    )
    detectors, against_leaks = _("Cryogenic liquid and gas detectors"), ["dike", "leak_alarm", "shutdown"]
    small = [
        _Effect(cloud, 4, 2),
        _Effect(pool, 2, 3, furia=_furia("pool_fire", 3e-4, 200, 5)),
        _Effect(transition, 3, 2),
        _Effect(explosion, 1, 4),
    ]
    large = [
        _Effect(cloud, 4, 3, in_lopa=True),
        _Effect(pool, 2, 5, in_lopa=True, furia=_furia("pool_fire", 2e-4, 200, 400)),
        _Effect(transition, 4, 3, in_lopa=True),
        _Effect(explosion, 2, 5, in_lopa=True, furia=_furia("vapour_cloud_explosion", 1e-4, 200, 400)),
        _Effect("BLEVE", 1, 5),
    ]
    rollover = [
        _Effect(_("Damage to the tanks"), 4, 1),
        _Effect(_("Overpressure in the tank"), 4, 3, in_lopa=True),
        _Effect(_("Gas is vented and disperses"), 3, 1),
    ]
    return [
        _Hazard(_("Small leak"), _("Small hole in the tank"), detectors, against_leaks, small),
        _Hazard(_("Large leak"), _("Large hole in the tank"), detectors, against_leaks, large, 0.01),
        _Hazard(
            _("Rollover"),
            _("Cargoes from different suppliers form layers"),
            _("Temperature and density sensors"),
            ["relief"],
            rollover,
            0.1,
        ),
        _Hazard(
            _("Overfilling"),
            _("The feed is shut off too late"),
            _("High level detector"),
            ["level_alarm"],
            [_Effect(_("Overpressure, with some loss of LNG"), 4, 2)],
        ),
        _Hazard(
            _("Air in the tank"),
            _("The air purge fails"),
            "",
            ["procedures"],
            [_Effect(_("A flammable mixture forms and may explode"), 1, 4)],
        ),
        _Hazard(
            _("Boil-off gas builds up"),
            _("The boil-off handling fails"),
            "",
            ["relief"],
            [_Effect(_("Pressure rises in the tank"), 5, 1)],
        ),
    ]


def _vaporisation() -> list[_Hazard]:
    ignition, detector = _("The gas reaches a flame and ignites"), _("Gas detector")
    jet = _furia("jet_fire", 3e-4, 350)
    return [
        _Hazard(
            _("Small leak"),
            _("Small hole in the vaporisers"),
            detector,
            ["shutdown"],
            [_Effect(ignition, 2, 3, furia=jet)],
        ),
        _Hazard(
            _("Large leak"),
            _("Large hole in the vaporisers"),
            detector,
            ["shutdown"],
            [_Effect(ignition, 1, 4)],
        ),
    ]
