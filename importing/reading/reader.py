"""Telling a file's format by its content, and handing it to the right reader."""

import json
import re
from contextlib import suppress
from dataclasses import replace
from itertools import permutations
from pathlib import PureWindowsPath
from typing import Any

from hazop.methods.matrix import MatrixDefinition
from hazop.methods.memory import collector_paused
from importing.cells import read_text
from importing.cells.decoding import decode
from importing.cells.sheet import tidy
from importing.cells.workbook import is_packed, read_packed
from importing.limits import MAX_BYTES, MAX_JSON_NESTING, MAX_ROWS, MEGABYTE, is_too_large
from importing.problems import Place, ReadError, Warnings
from importing.reading.carried import MatrixCheck
from importing.reading.choices import Choices
from importing.reading.fitting import make_fit
from importing.reading.headings import recognise
from importing.reading.ledger import Ledger
from importing.reading.opha.document import read_opha
from importing.reading.opha.fields import is_disabled, part_of, records_of
from importing.reading.result import Reading
from importing.reading.sideways import turn
from importing.reading.targets import check_targets, settle_targets
from importing.reading.worksheets import Setting, read_worksheets

_NO_CHOICES = Choices()
_JSON = re.compile(r'\s*(?:\{\s*["}]|\[\s*[\[{\]])')
_BASE64 = re.compile(r'\s*"?[A-Za-z0-9+/]{40}[A-Za-z0-9+/\r\n]*+={0,2}"?\s*')


def read_study(
    content: bytes,
    name: str,
    choices: Choices = _NO_CHOICES,
    check: MatrixCheck = lambda matrix: None,
    matrix: tuple[str, MatrixDefinition] | None = None,
) -> Reading:
    """Raises `ReadError`. `name` only gives a title to a study that states none, and hints at its method.

    A matrix that a sheet carries is used only if `check` passes it. `matrix` is a preset's name and a
    definition to rate on, whatever the file has.
    """
    if is_too_large(len(content), content):
        raise ReadError("file_too_large", limit=MAX_BYTES // MEGABYTE)
    reading, warnings = Reading("csv"), Warnings()
    setting = Setting(tidy(PureWindowsPath(name).stem) or "HAZOP", choices, check, matrix)
    try:
        with collector_paused():
            _read(content, setting, reading, warnings)
            if reading.study:
                make_fit(reading.study, warnings)
                (check_targets if matrix else settle_targets)(reading.study, warnings)
    except ReadError as error:
        error.sheets, error.ledger = reading.sheets, reading.ledger
        raise
    reading.warnings = warnings.all()
    return reading


def _read(content: bytes, setting: Setting, reading: Reading, warnings: Warnings) -> None:
    if is_packed(content):
        reading.format, sheets = read_packed(content, warnings)
    else:
        # Guideword's JSON may be of any size, and each of its rows has this key.
        if content.count(b'"unplaced_levels":') > MAX_ROWS:
            raise ReadError("too_many_rows", limit=MAX_ROWS)
        text, reading.encoding = decode(content, setting.choices.encoding, warnings)
        if _BASE64.fullmatch(text):
            raise ReadError("encrypted")
        if _JSON.match(text):
            _read_json(_parse_json(text), setting, reading, warnings)
            return
        reading.format, sheets = read_text(text, warnings, recognise)
    reading.ledger = Ledger(sheets)
    try:
        read_worksheets(setting, reading, warnings)
    except ReadError as error:
        if error.problem.code != "no_worksheet" or not _read_sideways(setting, reading, warnings):
            raise


def _read_sideways(setting: Setting, reading: Reading, warnings: Warnings) -> bool:
    """Whether the file has scenarios that run down its sheets."""
    turned = {
        id(each): found for each in reading.ledger.sheets if not each.sheet.hidden and (found := turn(each))
    }
    if not turned or setting.choices.header_rows:
        return False
    again, noted = Reading(reading.format), Warnings()
    again.ledger.sheets = [
        turned[id(each)].ledger if id(each) in turned else each for each in reading.ledger.sheets
    ]
    with suppress(ReadError):
        read_worksheets(setting, again, noted)
        if again.study and again.study.rows:
            warnings.withdraw("sheet_skipped", {each.name for each in reading.sheets})
            for each in turned.values():
                warnings.add("sheet_turned", Place(each.source.sheet.name))
                each.carry_back(noted.all())
            warnings.extend(noted)
            reading.study, reading.levels = again.study, again.levels
            reading.sheets = [replace(each, header_row=None) for each in again.sheets]
            return True
    return False


def _read_json(document: dict[str, Any], setting: Setting, reading: Reading, warnings: Warnings) -> None:
    if document.get("format") == "guideword":
        if setting.matrix:
            raise ReadError("json_not_added")
        reading.format, reading.document = "guideword", document
    elif isinstance(document.get("Nodes"), list):
        reading.format = "opha"
        read_opha(document, setting, reading, warnings)
    else:
        raise ReadError("unknown_format")


def _parse_json(text: str) -> dict[str, Any]:
    try:
        document = json.loads(text, strict=False)
    except RecursionError:
        raise ReadError("nested_too_deep", limit=MAX_JSON_NESTING) from None
    except ValueError as error:
        raise ReadError("damaged", detail=str(error)[:200]) from None
    if isinstance(document, dict) and _row_count(document) > MAX_ROWS:
        raise ReadError("too_many_rows", limit=MAX_ROWS)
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


def _row_count(document: dict[str, Any]) -> int:
    """In Guideword's JSON, or the least that an Open-PHA study has in either order of its tree."""

    def live(records: list[dict[str, Any]], key: str) -> list[dict[str, Any]]:
        found = (each for record in records if key in record for each in records_of(record, key))
        return [each for each in found if "Disabled" not in each or not is_disabled(each)]

    deviations = live(live([document], "Nodes"), "Deviations")
    counts = [len(records_of(part_of(document, "records"), "row"))]
    for upper, lower in permutations(("Causes", "Consequences")):
        parents = live(deviations, upper)
        counts += [len(parents), len(live(parents, lower))]
    return max(counts)
