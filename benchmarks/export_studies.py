"""Seeded studies for the export benchmarks, and the work that is timed."""

import io
import json
import time
from math import ceil
from random import Random
from typing import Any

import typst
import xlsxwriter
from django.db import transaction
from django.http import QueryDict

from accounts.models import User
from hazop.models import CRITERIA, Cause, Deviation, Node, Recommendation, Row, Safeguard
from hazop.services.ratings import clean_ratings
from hazop.services.studies import new_study
from hazop.services.writer import writing
from jobs.child import peak_megabytes
from jobs.tasks import File, Outcome, Progress
from lopa.models import LopaScenario
from reports.building import build_document
from reports.document import Cell, plain
from reports.exporting import make_file
from reports.options import read_options

_WORDS = (
    "valve pump level pressure flow fails sticks open closed separator line gas liquid carry-over to the "
    "compressor loss of containment fire operator alarm trip relief blocked outlet during start-up "
    "with damage"
)
_PARAMETERS = ("Flow", "Pressure", "Level", "Temperature", "Composition")
_BARE_TABLE = b"""#set page("a4", flipped: true, margin: 12mm)
#set text(size: 8pt)
#for lines in json(bytes(sys.inputs.tables)) {
  table(columns: lines.first().map(_ => 1fr), table.header(..lines.first()), ..lines.slice(1).flatten())
}"""


def make_study(rows: int) -> int:
    """200 rows to a node, 10 to a deviation and 2 to a cause. Each cites two safeguards."""
    random = Random(rows)

    def text(length: int) -> str:
        return f"{' '.join(random.choices(_WORDS.split(), k=length)).capitalize()} V-{random.randrange(9999)}"

    def ratings() -> Any:
        rating = {
            "frequency": 10 ** -random.randint(1, 5) * 1.25,
            "severity": {"overall": random.choice("12345")},
        }
        return clean_ratings(study.risk_matrix, {"current": rating})

    with new_study(User.objects.get_or_create(username="benchmark")[0], {"title": f"{rows} rows"}) as writer:
        study = writer.study

    def add(model: Any, values: Any) -> list[Any]:
        return list(model.objects.bulk_create(model(study=study, **each) for each in values))

    def under(parents: list[Any], name: str, count: int) -> list[dict[str, Any]]:
        return [
            {name: parent, "position": position} for parent in parents for position in range(1, count + 1)
        ]

    nodes = add(
        Node, ({"title": text(3), "position": at + 1, "design_intent": text(15)} for at in range(rows // 200))
    )
    about = {"status": Deviation.Status.EXAMINED}
    deviations = add(
        Deviation,
        (
            each | about | {"text": text(2), "parameter": random.choice(_PARAMETERS)}
            for each in under(nodes, "node", 20)
        ),
    )
    causes = add(Cause, (each | {"text": text(9)} for each in under(deviations, "deviation", 5)))
    made = add(
        Row, (each | {"consequence": text(14), "ratings": ratings()} for each in under(causes, "cause", 2))
    )
    safeguards = add(Safeguard, ({"text": text(5), "pfd": 0.1} for _each in range(rows // 10)))
    actions = add(
        Recommendation, ({"text": text(14), "number": at + 1, "owner": "Process"} for at in range(rows // 10))
    )
    study.last_recommendation_number = len(actions)
    study.save(update_fields=["last_recommendation_number"])
    cited, asked = Row.safeguards.through, Row.recommendations.through
    cited.objects.bulk_create(
        cited(row=row, safeguard=each) for row in made for each in random.sample(safeguards, 2)
    )
    asked.objects.bulk_create(asked(row=row, recommendation=random.choice(actions)) for row in made[::4])
    return study.id


def make_lopa_study(scenarios: int) -> int:
    """Every row has a LOPA scenario with figures of its own, so that no two pictures are alike."""
    study = make_study(ceil(scenarios / 200) * 200)
    Safeguard.objects.filter(study=study).update(criteria=list(CRITERIA), layer_type="other")
    rows = Row.objects.filter(study=study).order_by("id")
    Row.objects.filter(study=study, pk__gt=rows[scenarios - 1].id).delete()
    with transaction.atomic(), writing(User.objects.get(username="benchmark"), study) as writer:
        for index, row in enumerate(rows.prefetch_related("safeguards")):
            values = {"initiating_frequency": (index + 1) / 1000, "layers": list(row.safeguards.all())}
            writer.create(LopaScenario, values | {"row": row})
    return study


def make_wordy_study(characters: int) -> int:
    """One row, whose deviation and consequence are each this long."""
    text = " ".join(Random(1).choices(_WORDS.split(), k=characters))[:characters]
    with new_study(User.objects.get(username="benchmark"), {"title": f"{characters} characters"}) as writer:
        node = writer.create(Node, {"title": "Tank"})
        deviation = writer.create(Deviation, {"node": node, "text": text})
        cause = writer.create(Cause, {"deviation": deviation, "text": "Valve sticks"})
        writer.create(Row, {"cause": cause, "consequence": text})
    return writer.study.id


def worksheet_cells(study: int) -> list[list[Any]]:
    def value(cell: Cell) -> Any:
        return cell["number"] if isinstance(cell, dict) and "number" in cell else plain(cell) or None

    worksheet = build_document(study, "en", formats=["csv"])["worksheet"]
    return [list(map(value, line)) for line in worksheet["table"]["lines"]] if worksheet else []


def printed_tables(study: int, query: str) -> list[list[list[str]]]:
    """The text of every table, with those of a section that have the same header run together."""
    sections = read_options(QueryDict(query)).sections
    tables: list[list[list[str]]] = []
    for section in build_document(study, "en", formats=["pdf"], sections=sections)["sections"]:
        by_header: dict[tuple[str, ...], list[list[str]]] = {}
        for block in section["blocks"]:
            if block["type"] == "table":
                header = tuple(column["label"] for column in block["columns"])
                by_header.setdefault(header, [list(header)]).extend(
                    [*map(plain, each)] for each in block["lines"]
                )
        tables += by_header.values()
    return tables


def timed(progress: Progress, name: str, *arguments: Any) -> Outcome:
    work: Any = {"export": _export, "excel": _bare_excel, "pdf": _bare_pdf}[name]
    start, cpu = time.perf_counter(), time.process_time()
    file = work(*arguments)
    used = {"seconds": time.perf_counter() - start, "cpu": time.process_time() - cpu}
    return Outcome(used | {"megabytes": peak_megabytes()}, file)


def _export(study: int, format_name: str, query: str) -> File:
    return make_file(study, format_name, read_options(QueryDict(query)))


def _bare_excel(lines: list[list[Any]]) -> None:
    """Plain values, with no format, merged cell or second sheet."""
    with xlsxwriter.Workbook(io.BytesIO()) as workbook:
        sheet = workbook.add_worksheet()
        for index, line in enumerate(lines):
            sheet.write_row(index, 0, line)


def _bare_pdf(tables: list[list[list[str]]]) -> None:
    """On the same paper, in Typst's own font and with its defaults."""
    typst.compile(_BARE_TABLE, sys_inputs={"tables": json.dumps(tables)}, ignore_system_fonts=True)
