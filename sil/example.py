"""A distillation column with four safety functions.

The functions, their trip points and their risk-graph values are from Lopes (2010). The worksheet, the LOPA
and every failure rate are made up for the example.
"""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from hazop.extensions import Example
from hazop.models import CRITERIA, Cause, Deviation, Node, Recommendation, Row, Safeguard
from hazop.services.writer import Writer
from lopa.models import HumanTask, LopaScenario
from sil.models import AVOIDANCE, Device, SafetyFunction, SilCalibration, VotingGroup

# By function: injury, environment, cost, its sensor and its final elements.
_PUBLISHED = {
    "I-07.1": (2, 3, 75_000, "PSH-622", ["FV-610", "LV-621"]),
    "I-07.2": (2, 2, 30_000, "LIC-621", ["LV-621"]),
    "I-07.3": (0, 1, 5_000, "TI-625", ["LV-621"]),
    "I-07.4": (4, 5, 400_000, "PDR-620", ["FV-623"]),
}


def _values() -> dict[str, Any]:
    return {
        "title": _("Distillation column (example)"),
        "scope": _("Column D-620, which purifies methyl ethyl ketone, and its interlock I-07."),
        "assumptions": _(
            "The functions, trip points and risk-graph values are from Lopes (2010). The worksheet, the "
            "LOPA, the response times and all failure rates are illustrative. Do not use them for a plant."
        ),
    }


def _fill(writer: Writer) -> None:
    writer.create(SilCalibration, {"currency": "R$", "basis": _("Lopes (2010), table 4.")})
    _worksheet(writer, _functions(writer, _devices(writer)))


def _devices(writer: Writer) -> dict[str, Device]:
    listed = [
        ("PSH-622", _("Column pressure switch"), "150 FIT", 0),
        ("LIC-621", _("Column bottom level"), "250 FIT", "600 FIT"),
        ("TI-625", _("Column bottom temperature"), "200 FIT", "1500 FIT"),
        ("PDR-620", _("Column differential pressure"), "120 FIT", "500 FIT"),
        ("PLC-07", _("Safety logic solver"), None, None),
        ("FV-610", _("Steam valve to the reboiler of D-610"), "600 FIT", 0),
        ("LV-621", _("Steam valve to reboiler E-624"), "600 FIT", 0),
        ("FV-623", _("Product draw-off valve"), "600 FIT", 0),
    ]
    fields = ("tag", "description", "lambda_du", "lambda_dd")
    return {
        each[0]: writer.create(Device, dict(zip(fields, each, strict=True)) | {"source": _("Illustrative")})
        for each in listed
    }


def _functions(writer: Writer, devices: dict[str, Device]) -> dict[str, Safeguard]:
    steam_off = _("Steam to the reboiler shut off")
    words = {
        "I-07.1": (
            _("High pressure shuts off the steam"),
            _("1.8 kgf/cm² (g)"),
            _("Steam to both reboilers shut off"),
        ),
        "I-07.2": (_("Low level shuts off the steam"), "20%", steam_off),
        "I-07.3": (_("High bottom temperature shuts off the steam"), "118 °C", steam_off),
        "I-07.4": (
            _("High differential pressure closes the draw-off"),
            "3000 mmH₂O",
            _("Product draw-off closed"),
        ),
    }
    tested = {"test_interval_h": "1 year", "mttr_h": 8, "mrt_h": 8}
    safeguards = {}
    for tag, (injury, environment, cost, sensor, valves) in _PUBLISHED.items():
        text, trip_point, safe_state = words[tag]
        safeguards[tag] = writer.create(
            Safeguard, {"text": f"{tag} {text}", "tag": tag, "layer_type": "sif", "criteria": list(CRITERIA)}
        )
        function = writer.create(
            SafetyFunction,
            {"safeguard": safeguards[tag], "trip_point": trip_point, "safe_state": safe_state}
            | {"response_time": "10 s", "injury": injury, "environment": environment, "cost": cost}
            | {"occupancy": 0.7, "avoidance": list(AVOIDANCE), "demand_rate": 0.5, "link_pfd": True},
        )
        certified = {"voting": "1oo2", "certified_pfd": 1e-4, "source": _("Illustrative")}
        for role, tags, figures in (
            ("sensor", [sensor], tested),
            ("logic_solver", ["PLC-07"], certified),
            ("final_element", valves, tested | {"voting": f"{len(valves)}oo{len(valves)}"}),
        ):
            members = {"function": function, "role": role, "devices": [devices[each] for each in tags]}
            writer.create(VotingGroup, members | figures)
    return safeguards


def _worksheet(writer: Writer, functions: dict[str, Safeguard]) -> None:
    node = writer.create(Node, {"title": _("Column D-620 and its reboiler")})
    illustrative = _("Illustrative")
    relief = writer.create(
        Safeguard,
        {"text": _("Relief valve to the flare"), "layer_type": "relief", "criteria": list(CRITERIA)}
        | {"pfd": 0.01, "pfd_justification": illustrative},
    )

    def deviation(text: str) -> Deviation:
        return writer.create(Deviation, {"node": node, "text": text})

    def row(under: Deviation, cause: str, consequence: str, levels: str, *safeguards: Safeguard) -> Row:
        rating = {"likelihood": levels[0], "severity": {"overall": levels[1]}}
        values = {"consequence": consequence, "safeguards": list(safeguards), "ratings": {"current": rating}}
        return writer.create(
            Row, values | {"cause": writer.create(Cause, {"deviation": under, "text": cause})}
        )

    restart = writer.create(
        HumanTask,
        {"name": _("Line up the condenser before a restart"), "has_diagnosis": False}
        | {"opportunities_per_year": 24, "justification": illustrative},
    )
    pressure, release = deviation(_("High pressure")), _("Joints fail and release a flammable cloud")
    for cause, origin in (
        (
            _("Cooling water to the condenser is lost"),
            {"initiating_frequency": 0.1, "initiating_justification": illustrative},
        ),
        (_("The column is restarted with the condenser blocked in"), {"task": restart}),
    ):
        served = row(pressure, cause, release, "15", functions["I-07.1"], relief)
        writer.create(LopaScenario, {"row": served, "layers": [relief], "sif": functions["I-07.1"], **origin})
    row(
        deviation(_("Low level")),
        _("The feed stops"),
        _("The reboiler runs dry and is overpressured"),
        "24",
        functions["I-07.2"],
    )
    row(
        deviation(_("High temperature")),
        _("Heavy ends build up at the bottom"),
        _("The product degrades and goes off specification"),
        "31",
        functions["I-07.3"],
    )
    flooded = row(
        deviation(_("High differential pressure")),
        _("The column fills with liquid"),
        _("The supports give way under the weight and the contents are lost"),
        "25",
        functions["I-07.4"],
    )
    advice = _("Give I-07.4 a second sensor and a second valve, since SIL 3 needs a fault tolerance of 1.")
    writer.update(flooded, {"recommendations": [writer.create(Recommendation, {"text": advice})]})


DISTILLATION_COLUMN = Example(
    gettext_lazy("Distillation column"),
    gettext_lazy("Four safety functions: risk graph, sensitivity, LOPA and verification."),
    _values,
    _fill,
    order=40,
)
