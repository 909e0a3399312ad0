"""An oil terminal, after Afonso (2015), chapter 4. The figures are his, and the wording is ours."""

from typing import Any

from django.utils.translation import gettext as _

from hazop.models import CRITERIA, Cause, Deviation, Node, Recommendation, Row, Safeguard
from hazop.services.writer import Writer
from lopa.models import ConsequenceGroup, EventTree, HumanTask, LopaFactor, LopaScenario
from lopa.services.libraries import layer_values
from lopa.services.links import link_frequency

_LEVELS = {"stress": "high", "experience": "high", "complexity": "high", "procedures": "poor"}


def values() -> dict[str, Any]:
    return {
        "title": _("Oil terminal (example)"),
        "matrix": "iso-17776",
        "scope": _("Receiving crude oil from ships, and sending diesel to ships and distributors."),
        "assumptions": _(
            "After Afonso (2015), chapter 4, with his frequencies, severities and PFDs. Errors a year are "
            "not rounded, and the diesel tags are numbered from 101. The recommendation, the event tree "
            "and the fire are illustrations that his study does not have."
        ),
    }


class _Operation:
    """A node whose scenarios all start from one human task, and only while the operation runs."""

    def __init__(self, writer: Writer, title: str, task: str, opportunities: int, share: float) -> None:
        self.writer, self.share = writer, share
        self.node = writer.create(Node, {"title": title})
        self.deviations: dict[str, Deviation] = {}
        levels = {"profile": "process", "diagnosis": _LEVELS, "action": _LEVELS}
        source = {"justification": _("Afonso (2015), table 4.2: interviews with the operators")}
        self.task = writer.create(
            HumanTask, {"name": task, "opportunities_per_year": opportunities} | levels | source
        )

    def trip(self, tag: str, text: str) -> Safeguard:
        why = _("Afonso (2015), before sizing")
        return self._safeguard(tag, text, {"pfd": 0.1, "layer_type": "sif", "pfd_justification": why})

    def relief(self, text: str) -> Safeguard:
        return self._safeguard("", text, layer_values(self.writer.study, "relief_valve"))

    def scenario(
        self, words: tuple[str, str, str], likelihood: str, assets: str, sif: Safeguard, *layers: Safeguard
    ) -> LopaScenario:
        """`words` has the deviation, the cause and the consequence."""
        create, (deviation, cause, consequence) = self.writer.create, words
        if deviation not in self.deviations:
            self.deviations[deviation] = create(Deviation, {"node": self.node, "text": deviation})
        rating = {"likelihood": likelihood, "severity": {"people": "I", "assets": assets, "environment": "I"}}
        row = create(
            Row,
            {
                "cause": create(Cause, {"deviation": self.deviations[deviation], "text": cause}),
                "consequence": consequence,
                "ratings": {"current": rating},
                "safeguards": [*layers, sif],
            },
        )
        scenario = create(LopaScenario, {"row": row, "task": self.task, "layers": layers, "sif": sif})
        running = {"name": _("The transfer is running"), "probability": self.share}
        source = _("Afonso (2015): the share of the year in operation")
        create(LopaFactor, {"scenario": scenario, "justification": source} | running)
        return scenario

    def _safeguard(self, tag: str, text: str, more: dict[str, Any]) -> Safeguard:
        named = {"tag": tag, "text": f"{tag} {text}".strip(), "criteria": list(CRITERIA)}
        return self.writer.create(Safeguard, named | more)


def fill(writer: Writer) -> None:
    _crude(writer)
    _diesel(writer)


def _crude(writer: Writer) -> None:
    crude = _Operation(writer, _("Receiving crude oil"), _("Line up and run a crude oil transfer"), 160, 0.3)
    suction = crude.trip("PSLL-001", _("stops the pump on low suction pressure"))
    flow = crude.trip("FSL-001", _("stops the pump on low flow"))
    discharge = crude.trip("PSHH-002", _("stops the pump on high discharge pressure"))
    arms = crude.trip("PSHH-003", _("closes the arm's valve on high pressure"))
    relief = crude.relief(_("Relief system of the crude oil arms"))
    cavitation = _("The pipeline pumps cavitate")
    cavitating = [
        crude.scenario((deviation, cause, cavitation), likelihood, "IV", suction, layer)
        for deviation, cause, likelihood, layer in (
            (_("More flow"), _("The ship pumps faster than the system can take"), "C", arms),
            (_("Less flow"), _("The ship pumps below the pumps' minimum flow"), "C", flow),
            (_("No flow"), _("A suction valve is closed by mistake"), "A", flow),
        )
    ]
    blocked = (_("No flow"), _("A discharge valve is closed by mistake"), _("Damage to the pumps and lines"))
    crude.scenario(blocked, "C", "IV", flow, discharge)
    surge = (
        _("More pressure"),
        _("A valve after the arms is closed by mistake"),
        _("Surge, and a leak at the arms"),
    )
    _follow_the_leak(writer, crude.scenario(surge, "C", "IV", arms, relief))

    group = writer.create(ConsequenceGroup, {"name": cavitation, "top_event": _("Suction is lost")})
    text = _("Design PSLL-001 as a SIL 3 safety function")
    upgrade = writer.create(Recommendation, {"text": text, "proposed_pfd": 2e-4, "proposed_for": suction})
    for scenario in cavitating:
        writer.update(scenario, {"group": group})
        writer.update(scenario.row, {"recommendations": [upgrade]})


def _follow_the_leak(writer: Writer, leak: LopaScenario) -> None:
    link_frequency(writer, {"row": leak.row_id, "scenario": leak.id})
    source = _("Illustration only")
    branches = {
        "isolated": {"name": _("Isolated at once"), "probability": 0.9, "source": source},
        "spill": {"name": _("Spills on the jetty"), "rest": True},
        "fire": {"after": "spill", "name": _("Ignites"), "probability": 0.03, "source": source},
        "unlit": {"after": "spill", "name": _("Does not ignite"), "rest": True},
    }
    tree = writer.create(EventTree, {"name": _("Leak at the arms"), "row": leak.row_id, "branches": branches})
    rated = {"current": {"severity": {"people": "IV", "assets": "IV", "environment": "III"}}}
    fire = writer.create(
        Row, {"cause": leak.row.cause, "consequence": _("Pool fire on the jetty"), "ratings": rated}
    )
    link_frequency(writer, {"row": fire.id, "tree": tree.id, "outcome": "fire"})


def _diesel(writer: Writer) -> None:
    diesel = _Operation(writer, _("Sending diesel"), _("Line up and run a diesel transfer"), 130, 0.15)
    suction = diesel.trip("PSLL-101", _("stops the pump on low suction pressure"))
    flow = diesel.trip("FSL-101", _("stops the pump on low flow"))
    overflow = diesel.trip("FSHH-102", _("stops every pump on high flow"))
    discharge = diesel.trip("PSHH-102", _("stops the pump on high discharge pressure"))
    arms = diesel.trip("PSHH-103", _("closes the arm's valve on high pressure"))
    relief = diesel.relief(_("Relief system of the diesel lines"))
    started = (_("More flow"), _("All the pumps are started together"), _("Damage to the receiving tanks"))
    diesel.scenario(started, "C", "IV", overflow, relief)
    starved = (_("No flow"), _("A suction valve is closed by mistake"), _("The diesel pumps cavitate"))
    diesel.scenario(starved, "A", "III", suction, flow)
    surge = (
        _("No flow"),
        _("A discharge valve is closed by mistake"),
        _("Surge, and a leak at the arms or lines"),
    )
    diesel.scenario(surge, "B", "IV", discharge, relief, arms)
