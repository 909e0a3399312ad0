"""Files that are containers: xlsx, xls, ods and docx. calamine gives the values of Excel's."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time

from lxml import etree
from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from importing.cells.ods import read_ods
from importing.cells.packages import Package
from importing.cells.sheet import Format, Range, Sheet, check_extent, number_text, tidy
from importing.cells.surveying_excel import Survey
from importing.cells.word import read_word
from importing.cells.xls import inspect_xls
from importing.cells.xlsx import Inspection
from importing.limits import MAX_ARCHIVE_MEMBERS, MAX_UNPACKED_BYTES, MEGABYTE
from importing.problems import ReadError, Warnings

ZIP_SIGNATURE = b"PK\x03\x04"
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"

_ZERO_AND_ONE = (("0", "1"), ("FALSE", "TRUE"))
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, etree.LxmlError, EOFError, OSError, ValueError)
_DAMAGE_TOO = (NotImplementedError, IndexError, OverflowError)


def is_packed(content: bytes) -> bool:
    return content.startswith((ZIP_SIGNATURE, OLE_SIGNATURE))


def read_packed(content: bytes, warnings: Warnings) -> tuple[Format, list[Sheet]]:
    with _refusing_damage():
        if content.startswith(ZIP_SIGNATURE):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                return _read_zipped(_checked(archive), content, warnings)
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise ReadError("encrypted")
        is_word = "WordDocument".encode("utf-16-le") in content
        if not any(name.encode("utf-16-le") in content for name in ("Workbook", "Book", "WORKBOOK")):
            raise ReadError("old_word" if is_word else "unknown_format")
        Survey().xls(content)
        sheets, merges = _values(content)
        if not inspect_xls(content, sheets):
            warnings.add("values_only")
        return "xls", _merged(sheets, merges)


def _checked(archive: zipfile.ZipFile) -> Package:
    members = archive.infolist()
    if len(members) > MAX_ARCHIVE_MEMBERS or sum(part.file_size for part in members) > MAX_UNPACKED_BYTES:
        raise ReadError("unpacked_too_large", limit=MAX_UNPACKED_BYTES // MEGABYTE)
    package = Package(archive)
    if any(part.flag_bits & 1 for part in members) or b"encryption-data" in package.read(
        "META-INF/manifest.xml"
    ):
        raise ReadError("encrypted")
    return package


def _read_zipped(package: Package, content: bytes, warnings: Warnings) -> tuple[Format, list[Sheet]]:
    if "content.xml" in package.names and b"opendocument.spreadsheet" in package.read(
        "META-INF/manifest.xml"
    ):
        return "ods", read_ods(package)
    if "word/document.xml" in package.names:
        return "docx", read_word(package)
    if not any(name.startswith("xl/") for name in package.names):
        raise ReadError("unknown_format")
    survey = Survey()
    survey.zipped(package)
    # The sheets of an xlsb file are not XML.
    sheets, merges = _values(content, with_merges=not survey.parts)
    if survey.parts:
        merges = Inspection(package, survey, sheets).run()
    else:
        warnings.add("values_only")
    return "xlsx", _merged(sheets, merges)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise ReadError("encrypted") from None
    except BaseException as error:
        # A panic in calamine arrives as a BaseException whose class cannot be imported.
        if isinstance(error, (*_DAMAGE, *_DAMAGE_TOO)) or type(error).__name__ == "PanicException":
            raise ReadError("damaged", detail=tidy(str(error)[:200])) from error
        raise


def _values(content: bytes, *, with_merges: bool = True) -> tuple[list[Sheet], dict[str, list[Range]]]:
    """With the XML of an xlsx file's sheets at hand, calamine need not read it again for merged ranges."""
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets, merges = [], {}
    cell_count = 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        source = workbook.get_sheet_by_name(about.name)
        last_row, last_column = source.end or (0, 0)
        check_extent(last_row + 1, last_column + 1, about.name)
        cell_count += (last_row + 1) * (last_column + 1)
        check_extent(1, cell_count)
        rows = _as_text(source)
        sheets.append(Sheet(about.name, rows, hidden=about.visible != SheetVisibleEnum.Visible))
        merges[about.name] = (source.merged_cell_ranges or []) if with_merges else []
    return sheets, merges


def _as_text(source: CalamineSheet) -> list[list[str]]:
    """A row at a time, so that what is kept lies together in memory. calamine leaves out the left margin."""
    if source.start is None:
        return []
    look_up, margin = _Texts().__getitem__, [""] * source.start[1]
    return [[*margin, *map(look_up, row)] for row in source.iter_rows()]


class _Texts(dict[object, str]):
    """Each distinct value is converted once, and equal texts become one object."""

    def __missing__(self, value: object) -> str:
        if type(value) is str:
            text = self[value] = value.strip() if value.isascii() and value.isprintable() else tidy(value)
        elif value in (0, 1):
            # These would be found again for False and True.
            text = _ZERO_AND_ONE[type(value) is bool][value == 1]
        else:
            text = self[value] = _text(value)
        return text


def _text(value: object) -> str:
    if isinstance(value, float):
        return number_text(value)
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value)


def _merged(sheets: list[Sheet], merges: dict[str, list[Range]]) -> list[Sheet]:
    for sheet in sheets:
        sheet.merge(merges.get(sheet.name, ()))
    return sheets
