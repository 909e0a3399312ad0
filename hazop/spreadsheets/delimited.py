"""A table as CSV, in the form that Excel expects in a language."""

import csv
import io
import re

from hazop.methods.languages import language_of
from hazop.spreadsheets.tables import Cell, Table

CSV_TYPE = "text/csv; charset=utf-8"
# Excel would run these as formulas. The reader takes one apostrophe off again.
_FORMULA = re.compile(r"['\s]*[=+@-]")


def csv_file(table: Table, language_code: str | None) -> bytes:
    """A cell that spans lines is repeated on each of them."""
    language = language_of(language_code)

    def text_of(cell: Cell) -> str:
        if isinstance(cell, dict):
            if "number" in cell:
                return repr(cell["number"]).removesuffix(".0").replace(".", language.decimal_mark)
            cell = cell.get("date") or cell["text"]
        return f"'{cell}" if cell and _FORMULA.match(cell) else cell or ""

    output = io.StringIO()
    writer = csv.writer(output, delimiter=language.separator)
    texts = [text_of(column["label"]) for column in table["columns"]]
    writer.writerow(texts)
    for line in table["lines"]:
        pairs = zip(line, texts, strict=True)
        texts = [above if cell is None else text_of(cell) if cell else "" for cell, above in pairs]
        writer.writerow(texts)
    # Excel needs the byte order mark to know UTF-8.
    return output.getvalue().encode("utf-8-sig")
