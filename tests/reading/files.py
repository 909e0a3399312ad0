"""Small files of the tests' own."""

import csv
import io
import zipfile

import xlsxwriter

from hazop.methods.matrix import Matrix
from importing.reading import Choices, read_study

HEADER = ["Node", "Deviation", "Cause", "Consequence"]
SCENARIO = ["Tank", "High level", "Valve sticks", "Overflow"]


def delimited(rows, separator=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode(encoding)


def workbook(sheets, merges=None, hidden=()):
    content = io.BytesIO()
    options = {"default_date_format": "dd/mm/yyyy", "strings_to_formulas": False, "in_memory": True}
    with xlsxwriter.Workbook(content, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for cells in (merges or {}).get(name, ()):
                sheet.merge_range(cells, "")
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            if name in hidden:
                sheet.hide()
    return content.getvalue()


def archive(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as target:
        for name, text in members.items():
            target.writestr(name, text)
    return content.getvalue()


def read_rows(rows, **choices):
    return read_study(delimited(rows), "study.csv", Choices(**choices))


def read_with(headings, *cells, **choices):
    """A flat sheet with further columns, and one scenario for each list of their cells."""
    lines = [[*SCENARIO[:3], f"Overflow {number}", *line] for number, line in enumerate(cells)]
    return read_rows([[*HEADER, *headings], *lines], **choices)


def outline(study):
    return [
        (node.title, deviation.text, cause.text, row.consequence)
        for node in study.nodes
        for deviation in node.deviations
        for cause in deviation.causes
        for row in cause.rows
    ]


def warned(reading, code):
    return [(warning.row, warning.column) for warning in reading.warnings if warning.code == code]


def grid(text):
    """Rows from lines with bars between their cells. A cell of digits is a number."""
    lines = (line.strip().split("|") for line in text.strip("\n").split("\n"))
    return [[int(cell) if cell.isdecimal() else cell.replace("\\n", "\n") for cell in line] for line in lines]


def drawn(draw):
    """A workbook of one sheet, which `draw(book, sheet)` fills."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        draw(book, book.add_worksheet("HAZOP"))
    return content.getvalue()


def classes(study):
    matrix = Matrix(study.matrix)
    ratings = (row.ratings["current"] for row in study.rows)
    return [matrix.class_of(each.likelihood, matrix.worst(each.severity.values())) for each in ratings]
