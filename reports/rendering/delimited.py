"""The worksheet as flat CSV, under its canonical headers."""

from hazop.spreadsheets.delimited import csv_file
from hazop.spreadsheets.tables import rearranged
from jobs.tasks import Progress
from reports.document import Document
from reports.options import Options


def write(document: Document, options: Options, progress: Progress) -> bytes:
    if document["worksheet"] is None:
        raise ValueError("This document was built without its worksheet.")
    table = document["worksheet"]["table"]
    canonical = [at for at, column in enumerate(table["columns"]) if column["label"]]
    return csv_file(rearranged(table, canonical), document["language"])
