"""From the bytes of a file to sheets of text, as their author saw them. The content tells the format."""

from collections.abc import Callable

from importing.cells.decoding import decode
from importing.cells.delimited import read_delimited
from importing.cells.html_tables import is_html, read_html
from importing.cells.markdown import is_markdown, read_markdown
from importing.cells.sheet import Format, Sheet
from importing.cells.spreadsheet_xml import is_spreadsheet_xml, read_spreadsheet_xml
from importing.cells.workbook import is_packed, read_packed
from importing.limits import MAX_BYTES, MEGABYTE
from importing.problems import ReadError, Warnings


def read_sheets(content: bytes) -> list[Sheet]:
    """Any tabular file. Raises `ReadError`."""
    if len(content) > MAX_BYTES:
        raise ReadError("file_too_large", limit=MAX_BYTES // MEGABYTE)
    if is_packed(content):
        return read_packed(content, Warnings())[1]
    return read_text(decode(content, None, Warnings())[0], Warnings())[1]


def read_text(
    text: str, warnings: Warnings, is_heading: Callable[[str], object] = lambda text: False
) -> tuple[Format, list[Sheet]]:
    """`is_heading` helps to tell a delimited file's separator."""
    if not text or text.isspace():
        raise ReadError("empty_file")
    if is_spreadsheet_xml(text):
        return "xls", read_spreadsheet_xml(text)
    if is_html(text):
        return "html", [read_html(text)]
    if is_markdown(text):
        return "markdown", [read_markdown(text)]
    return "csv", [read_delimited(text, warnings, is_heading)]
