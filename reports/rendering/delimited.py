"""The worksheet as flat CSV, in the form that Excel expects in the document's language."""

import csv
import io
import re

from hazop.methods.languages import language_of
from jobs.tasks import Progress
from reports.document import Cell, Document
from reports.options import Options

# Excel would run these as formulas. The reader takes one apostrophe off again.
_FORMULA = re.compile(r"'*[=+@-]")


def write(document: Document, options: Options, progress: Progress) -> bytes:
    if document["worksheet"] is None:
        raise ValueError("This document was built without its worksheet.")
    table = document["worksheet"]["table"]
    language = language_of(document["language"])
    separator, mark = language.separator, language.decimal_mark

    def text_of(cell: Cell) -> str:
        if isinstance(cell, dict):
            if "number" in cell:
                return repr(cell["number"]).removesuffix(".0").replace(".", mark)
            cell = cell.get("date") or cell["text"]
        return f"'{cell}" if cell and _FORMULA.match(cell) else cell or ""

    output = io.StringIO()
    writer = csv.writer(output, delimiter=separator)
    texts = [text_of(column["label"]) for column in table["columns"]]
    writer.writerow(texts)
    for line in table["lines"]:
        pairs = zip(line, texts, strict=True)
        texts = [above if cell is None else text_of(cell) if cell else "" for cell, above in pairs]
        writer.writerow(texts)
    # Excel needs the byte order mark to know UTF-8.
    return output.getvalue().encode("utf-8-sig")
