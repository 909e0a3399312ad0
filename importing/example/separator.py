import csv
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

from django.utils.translation import gettext_lazy as _

from hazop.extensions import Example
from hazop.models import Cause, Deviation, Node, Recommendation, Row, Safeguard
from hazop.services.writer import Writer
from importing.example import texts


def fill(writer: Writer) -> None:
    safeguards = {
        name: writer.create(Safeguard, {"text": text, "tag": tag})
        for name, (text, tag) in texts.safeguards().items()
    }
    actions = {
        consequence: [writer.create(Recommendation, {"text": text, "owner": owner})]
        for consequence, (text, owner) in texts.recommendations().items()
    }
    deviations, causes = texts.deviations(), texts.causes()
    consequences, notes = texts.consequences(), texts.notes()
    with Path(__file__).with_name("scenarios.csv").open(encoding="utf-8") as file:
        scenarios = list(csv.DictReader(file))
    for node_name, of_node in groupby(scenarios, itemgetter("node")):
        node = writer.create(Node, texts.nodes()[node_name])
        for name, of_deviation in groupby(of_node, itemgetter("deviation")):
            named = dict(zip(("text", "guide_word", "parameter"), deviations[name], strict=True))
            deviation = writer.create(Deviation, {"node": node} | named)
            for cause_name, of_cause in groupby(of_deviation, itemgetter("cause")):
                cause = writer.create(Cause, {"deviation": deviation, "text": causes[cause_name]})
                for scenario in of_cause:
                    values = {
                        "cause": cause,
                        "consequence": consequences[scenario["consequence"]],
                        "ratings": {"current": _rating(scenario)},
                        "safeguards": [safeguards[each] for each in scenario["safeguards"].split()],
                        "recommendations": actions.get(scenario["consequence"], []),
                        "notes": notes.get((node_name, int(scenario["item"])), ""),
                    }
                    writer.create(Row, values)


def _rating(scenario: dict[str, str]) -> dict[str, Any]:
    # The source gives the years between events to ten digits, such as 33333.33333 for 3e-5 a year.
    frequency = f"{1 / float(scenario['years']):.5e}"
    return {
        "likelihood": scenario["likelihood"],
        "frequency": frequency,
        "severity": {"overall": scenario["severity"]},
    }


SEPARATOR = Example(
    title=_("Gas-liquid separator"),
    description=_(
        "A published HAZOP with 2 nodes and 88 scenarios, each with its matrix class and fuzzy risk."
    ),
    values=texts.study,
    fill=fill,
)
