import argparse
import json
import sys
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from guideword.commands import Commands
from guideword.commands.users import find_user
from hazop.methods.presets import PRESETS
from hazop.models import Node, Row
from importing.cells.sheet import tidy
from importing.limits import MAX_BYTES, is_too_large
from importing.mappings import mapping_named
from importing.messages import sentence
from importing.names import outcome_names
from importing.reading import Choices
from importing.records.listing import list_rows, records_in
from importing.saving import import_file
from importing.sources import Source
from importing.uploads import destination


def register(commands: Commands) -> None:
    parser = commands.add_parser("import", help="make a study from a file, and print its id")
    parser.add_argument("file", metavar="FILE", type=Path)
    parser.add_argument("--owner", metavar="NAME", help="the user who becomes its facilitator")
    parser.add_argument("--matrix", metavar="PRESET", choices=list(PRESETS), help=", ".join(PRESETS))
    parser.add_argument("--mapping", metavar="NAME", help="corrections that the owner has saved")
    parser.add_argument("--study", metavar="ID", type=int, help="add the file's nodes to this study")
    parser.add_argument("--renumber", action="store_true", help="do not keep the file's own numbers")
    parser.add_argument("--dry-run", action="store_true", help="print the rows as JSON, and save nothing")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    if not options.owner and (options.mapping or options.study is not None or not options.dry_run):
        raise CommandError("Name the study's facilitator with --owner NAME.")
    choices = mapping_named(find_user(options.owner), options.mapping) if options.mapping else Choices()
    with options.file.open("rb") as file:
        content = file.read(MAX_BYTES + 1)
        if not is_too_large(len(content), content):
            content += file.read()
    choices = replace(choices, matrix=options.matrix or choices.matrix)
    choices = replace(choices, keep_numbers=False) if options.renumber else choices
    into = None if options.study is None else destination(find_user(options.owner), options.study)
    source = Source(tidy(options.file.name), content, choices, into)
    if options.dry_run:
        _print_rows(source)
        return
    answer = import_file(find_user(options.owner), source)
    _report(answer["warnings"], answer["ledger"])
    nodes, rows = (model.objects.filter(study=answer["study"]).count() for model in (Node, Row))
    print(f"Imported study {answer['study']}. Nodes: {nodes}. Rows: {rows}.", file=sys.stderr)
    print(answer["study"])


def _print_rows(source: Source) -> None:
    reading = source.read()
    rows = (json.dumps(row, ensure_ascii=False) for row in list_rows(records_in(reading)))
    # JSON is UTF-8 whatever the console's code page.
    sys.stdout.buffer.write(("[\n" + ",\n".join(rows) + "\n]\n").encode())
    _report([sentence(asdict(warning)) for warning in reading.warnings], reading.ledger.totals())


def _report(warnings: list[str], ledger: dict[str, Any] | None) -> None:
    for warning in warnings:
        print(f"warning: {' '.join(warning.split())}", file=sys.stderr)
    if ledger:
        counts = " ".join(f"{name}: {ledger[outcome]}." for outcome, name in outcome_names().items())
        print(f"Cells: {ledger['cells']}. {counts}", file=sys.stderr)
