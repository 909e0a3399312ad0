import argparse
import sys
from pathlib import Path

from django.core.management import CommandError
from django.http import QueryDict

from guideword.commands import Commands
from hazop.models import Study
from reports.exporting import make_file, options_for
from reports.options import FORMATS, LANGUAGES, PAPERS, SECTIONS
from reports.warnings import warnings_of

_EXTRACT = {"nodes": "id", "classes": "code", "columns": "id in the form", "recommendations": "id"}


def register(commands: Commands) -> None:
    parser = commands.add_parser("export", help="write a study to a file")
    parser.add_argument("study", type=int, metavar="STUDY_ID")
    parser.add_argument("--format", choices=FORMATS, help="by default, the file's extension")
    parser.add_argument("--output", required=True, metavar="FILE", help="- is standard output")
    parser.add_argument("--language", metavar="|".join(LANGUAGES))
    parser.add_argument("--paper", metavar="|".join(PAPERS))
    parser.add_argument("--worksheet-paper", metavar="PAPER")
    parser.add_argument(
        "--document", metavar="NAME", help="one of the study's documents other than its report"
    )
    for name, listed in _EXTRACT.items():
        parser.add_argument(f"--{name}", metavar="A,B", help=f"an extract, by {listed}")
    parser.add_argument("--no-template", dest="template", action="store_const", const="false")
    parser.add_argument("--sections", metavar="A,B", help=f"some of: {', '.join(SECTIONS)}")
    parser.add_argument("--no-logo", dest="logo", action="store_const", const="false")
    parser.set_defaults(run=export)


def export(options: argparse.Namespace) -> None:
    output = Path(options.output)
    format_name = options.format or output.suffix[1:].lower()
    if format_name not in FORMATS:
        raise CommandError(f"Give --format, as one of: {', '.join(FORMATS)}.")
    study = Study.objects.filter(pk=options.study).first()
    if study is None:
        raise CommandError(f"There is no study {options.study}.")
    if not output.parent.is_dir():
        raise CommandError(f"There is no folder {output.parent}.")
    query = QueryDict(mutable=True)
    given = ("language", "paper", "worksheet_paper", "sections", "logo", "template", "document", *_EXTRACT)
    query.update({name: value for name in given if (value := getattr(options, name)) is not None})
    content = make_file(options.study, format_name, options_for(study, query)).content
    for warning in warnings_of(study, format_name):
        print(f"Warning: {warning}", file=sys.stderr)
    if options.output == "-":
        sys.stdout.buffer.write(content)
    else:
        output.write_bytes(content)
