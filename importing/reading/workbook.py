"""xlsx, xls and ods workbooks."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time
from typing import IO

from lxml import etree
from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from importing.reading.limits import MAX_ARCHIVE_MEMBERS, MAX_UNPACKED_BYTES, MEGABYTE
from importing.reading.preview import Format
from importing.reading.problems import ReadError
from importing.reading.sheet import Memo, Range, Sheet, Stored, check_extent, tidy

ZIP_SIGNATURE = b"PK\x03\x04"
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
# A cell with content, past column CZ or row 99,999.
_FAR_CELL = re.compile(rb' r="(?=[D-Z][A-Z]|[A-Z]{3}|[A-Z]+\d{6})([A-Z]{1,3})(\d+)"[^>/]*>')
_ROW_NUMBER = re.compile(rb'row r="(\d+)"')
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, etree.LxmlError, EOFError, OSError, ValueError)


def read_workbook(content: bytes) -> tuple[Format, list[Sheet]]:
    with _refusing_damage():
        if content.startswith(ZIP_SIGNATURE):
            kind, merges = _inspect_archive(content)
        elif "EncryptedPackage".encode("utf-16-le") in content:
            raise ReadError("encrypted")
        elif not any(name.encode("utf-16-le") in content for name in ("Workbook", "Book", "WORKBOOK")):
            raise ReadError("unknown_format")
        else:
            kind, merges = "xls", {}
        return kind, _sheets(CalamineWorkbook.from_filelike(io.BytesIO(content)), merges)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise ReadError("encrypted") from None
    except BaseException as error:
        # A panic in calamine arrives as a BaseException whose class cannot be imported.
        if isinstance(error, (*_DAMAGE, NotImplementedError)) or type(error).__name__ == "PanicException":
            raise ReadError("damaged", detail=str(error)[:200]) from error
        raise


def _sheets(workbook: CalamineWorkbook, merges: dict[str, list[Range]]) -> list[Sheet]:
    texts, numbers = Memo(tidy), Memo(number_text)
    sheets = []
    cell_count = 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        source = workbook.get_sheet_by_name(about.name)
        last_row, last_column = source.end or (0, 0)
        check_extent(last_row + 1, last_column + 1, about.name)
        cell_count += (last_row + 1) * (last_column + 1)
        check_extent(1, cell_count)
        rows = [
            [
                texts[cell] if type(cell) is str else numbers[cell] if type(cell) is float else _text(cell)
                for cell in row
            ]
            for row in source.to_python(skip_empty_area=False)
        ]
        sheet = Sheet(about.name, rows, hidden=about.visible != SheetVisibleEnum.Visible)
        sheet.merge(merges.get(about.name) or source.merged_cell_ranges or ())
        sheets.append(sheet)
    return sheets


def number_text(number: float) -> str:
    return str(int(number)) if number.is_integer() and abs(number) < 1e15 else Stored(repr(number))


def _text(value: object) -> str:
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value).upper() if isinstance(value, bool) else str(value)


def _inspect_archive(content: bytes) -> tuple[Format, dict[str, list[Range]]]:
    """Checks sizes first, because calamine allocates the whole rectangle that a sheet's cells span."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        if len(members) > MAX_ARCHIVE_MEMBERS or sum(part.file_size for part in members) > MAX_UNPACKED_BYTES:
            raise ReadError("unpacked_too_large", limit=MAX_UNPACKED_BYTES // MEGABYTE)
        names = set(archive.namelist())
        manifest = archive.read("META-INF/manifest.xml") if "META-INF/manifest.xml" in names else b""
        if any(part.flag_bits & 1 for part in members) or b"encryption-data" in manifest:
            raise ReadError("encrypted")
        if "content.xml" in names and b"opendocument.spreadsheet" in manifest:
            with archive.open("content.xml") as stream:
                return "ods", _ods_merges(stream)
        if not any(name.lower().startswith("xl/") for name in names):
            raise ReadError("unknown_format")
        for name in names:
            if name.lower().startswith("xl/worksheets/") and name.lower().endswith(".xml"):
                with archive.open(name) as stream:
                    _check_xlsx_extent(stream)
    return "xlsx", {}


def _check_xlsx_extent(stream: IO[bytes]) -> None:
    height = width = 1
    tail = b""
    while block := stream.read(MEGABYTE):
        block, tail = tail + block, block[-200:]
        for letters, row in _FAR_CELL.findall(block):
            column = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
            height, width = max(height, int(row)), max(width, column)
        last_value = max(block.rfind(b"v>"), block.rfind(b"is>"), 0)
        if last_row := _ROW_NUMBER.match(block, max(block.rfind(b'row r="', 0, last_value), 0)):
            height = max(height, int(last_row[1]))
        check_extent(height, width)


def _ods_merges(stream: IO[bytes]) -> dict[str, list[Range]]:
    """calamine gives no merged ranges for ods."""
    merges: dict[str, list[Range]] = {}
    ranges: list[Range] = []
    row = width = 0
    tags = (f"{_TABLE}table", f"{_TABLE}table-row")
    for _, element in etree.iterparse(stream, tag=tags, resolve_entities=False):
        if element.tag == tags[0]:
            merges[element.get(f"{_TABLE}name", "")] = ranges
            ranges, row, width = [], 0, 0
            continue
        repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
        column = filled = 0
        for cell in element:
            attributes = cell.attrib
            down = int(attributes.get(f"{_TABLE}number-rows-spanned", 1))
            across = int(attributes.get(f"{_TABLE}number-columns-spanned", 1))
            if down > 1 or across > 1:
                ranges.append(((row, column), (row + down - 1, column + across - 1)))
            column += int(attributes.get(f"{_TABLE}number-columns-repeated", 1))
            if len(cell) or any(name.endswith("value-type") for name in attributes):
                filled = column
        row += repeats
        if filled:
            width = max(width, filled)
            check_extent(row, width)
        element.clear()
    return merges
