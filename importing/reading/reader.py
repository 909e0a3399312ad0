"""Telling a file's format by its content, and handing it to the right reader."""

import json
import re
from pathlib import PureWindowsPath
from typing import Any

from hazop.methods.memory import collector_paused
from importing.reading.decoding import decode
from importing.reading.delimited import read_delimited
from importing.reading.fitting import make_fit
from importing.reading.html_tables import is_html, read_html
from importing.reading.limits import MAX_BYTES, MAX_JSON_NESTING, MAX_ROWS, MEGABYTE, is_too_large
from importing.reading.opha import read_opha
from importing.reading.opha_records import part_of, records_of
from importing.reading.own_matrix import MatrixCheck
from importing.reading.preview import Choices, Reading
from importing.reading.problems import ReadError, Warnings
from importing.reading.sheet import tidy
from importing.reading.spreadsheet_xml import is_spreadsheet_xml, read_spreadsheet_xml
from importing.reading.study import Study
from importing.reading.targets import settle_targets
from importing.reading.workbook import OLE_SIGNATURE, ZIP_SIGNATURE, read_workbook
from importing.reading.worksheets import read_worksheets

_NO_CHOICES = Choices()
_JSON = re.compile(r'\s*(?:\{\s*["}]|\[\s*[\[{\]])')
_BASE64 = re.compile(r'\s*"?[A-Za-z0-9+/]{40}[A-Za-z0-9+/\r\n]*+={0,2}"?\s*')


def read_study(
    content: bytes, name: str, choices: Choices = _NO_CHOICES, check: MatrixCheck = lambda matrix: None
) -> Reading:
    """Raises `ReadError`. `name` only gives a title to a study that states none.

    A matrix that a sheet carries is used only if `check` passes it.
    """
    if is_too_large(len(content), content):
        raise ReadError("file_too_large", limit=MAX_BYTES // MEGABYTE)
    reading, warnings = Reading("csv"), Warnings()
    try:
        with collector_paused():
            _read(content, tidy(PureWindowsPath(name).stem) or "HAZOP", choices, reading, warnings, check)
            if reading.study:
                _finish(reading.study, warnings)
    except ReadError as error:
        error.sheets = reading.sheets
        raise
    reading.warnings = warnings.all()
    return reading


def _read(
    content: bytes, title: str, choices: Choices, reading: Reading, warnings: Warnings, check: MatrixCheck
) -> None:
    if content.startswith((ZIP_SIGNATURE, OLE_SIGNATURE)):
        reading.format, sheets = read_workbook(content)
        read_worksheets(sheets, title, choices, reading, warnings, check)
        return
    text, reading.encoding = decode(content, choices.encoding, warnings)
    if not text or text.isspace():
        raise ReadError("empty_file")
    if _BASE64.fullmatch(text):
        raise ReadError("encrypted")
    if _JSON.match(text):
        document = _parse_json(text)
        if document.get("format") == "guideword":
            if len(records_of(part_of(document, "records"), "row")) > MAX_ROWS:
                raise ReadError("too_many_rows", limit=MAX_ROWS)
            reading.format, reading.document = "guideword", document
        elif isinstance(document.get("Nodes"), list):
            reading.format = "opha"
            read_opha(document, title, choices, reading, warnings)
        else:
            raise ReadError("unknown_format")
    elif is_spreadsheet_xml(text):
        reading.format = "xls"
        read_worksheets(read_spreadsheet_xml(text), title, choices, reading, warnings, check)
    elif is_html(text):
        reading.format = "html"
        read_worksheets([read_html(text)], title, choices, reading, warnings, check)
    else:
        read_worksheets([read_delimited(text, warnings)], title, choices, reading, warnings, check)


def _finish(study: Study, warnings: Warnings) -> None:
    make_fit(study, warnings)
    settle_targets(study, warnings)


def _parse_json(text: str) -> dict[str, Any]:
    try:
        document = json.loads(text, strict=False)
    except RecursionError:
        raise ReadError("nested_too_deep", limit=MAX_JSON_NESTING) from None
    except ValueError as error:
        raise ReadError("damaged", detail=str(error)[:200]) from None
    level = [document]
    for _ in range(MAX_JSON_NESTING):
        children = (
            child for value in level for child in (value.values() if isinstance(value, dict) else value)
        )
        level = [child for child in children if isinstance(child, dict | list)]
    if level:
        raise ReadError("nested_too_deep", limit=MAX_JSON_NESTING)
    if not isinstance(document, dict):
        raise ReadError("unknown_format")
    return document
