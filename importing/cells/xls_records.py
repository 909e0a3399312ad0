"""What neither calamine nor xlrd gives of an Excel 97 file: pick-lists, text boxes, headers and footers.

The layouts are those of Microsoft's [MS-XLS]: Dv, Obj, TxO, OfficeArtClientAnchorSheet, Header and Footer.
"""

import io
import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from importing.cells.floating import margin_texts
from importing.cells.sheet import Sheet, tidy
from importing.limits import MATRIX_ROWS

_BOF, _EOF, _SHEET, _CONTINUE, _HEADER, _FOOTER = 0x809, 0xA, 0x85, 0x3C, 0x14, 0x15
_SHEETS_CITED, _DRAWING, _OBJECT, _TEXT, _VALIDATION = 0x17, 0xEC, 0x5D, 0x1B6, 0x1BE
_COMMENT, _LIST = 0x19, 3
_STRING, _NAME, _AREA, _AREA_ELSEWHERE = 0x17, 0x03, 0x05, 0x1B
_ANCHOR = re.compile(rb"\x10\xf0\x12\0\0\0(.{18})", re.DOTALL)
_MALFORMED = (struct.error, IndexError, UnicodeError, xlrd.XLRDError)


def read_records(content: bytes, book: Any, sheets: list[Sheet]) -> None:
    if book.biff_version < 80:
        return
    stream = CompDoc(content, logfile=io.StringIO()).get_named_stream("Workbook") or b""
    by_name = {sheet.name: sheet for sheet in sheets}
    listed: list[tuple[int, Sheet | None]] = []
    cited = b""
    with suppress(*_MALFORMED):
        for kind, data in _records(stream, 0):
            cited = data if kind == _SHEETS_CITED else cited
            if kind == _SHEET:
                listed.append((int.from_bytes(data[:4], "little"), by_name.get(_string(data, 7, data[6])[0])))
    reader = _Reader(book, [sheet for _, sheet in listed], cited)
    for start, sheet in listed:
        for kind, data in _records(stream, start) if sheet else ():
            with suppress(*_MALFORMED):
                reader.read(sheet, kind, data)  # type: ignore[arg-type]


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Up to the end of the part that starts there, less those of its charts."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth < 1:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _string(data: bytes, at: int, length: int) -> tuple[str, int]:
    """The text whose flags are at `at`, and where it ends."""
    width = 1 + (data[at] & 1)
    end = at + 1 + length * width
    return data[at + 1 : end].decode("latin-1" if width == 1 else "utf-16-le", "replace"), end


class _Reader:
    def __init__(self, book: Any, sheets: list[Sheet | None], cited: bytes) -> None:
        self._book, self._sheets, self._cited = book, sheets, cited
        self._anchor, self._is_comment, self._text, self._length = (0, 0), False, "", 0

    def read(self, sheet: Sheet, kind: int, data: bytes) -> None:
        if kind == _CONTINUE and len(self._text) < self._length:
            self._text += _string(data, 0, self._length - len(self._text))[0]
            if len(self._text) >= self._length and not self._is_comment:
                sheet.add_box(*self._anchor, self._text)
        elif kind in (_DRAWING, _CONTINUE) and (anchors := _ANCHOR.findall(data)):
            _, column, _, row = struct.unpack_from("<4H", anchors[-1])
            self._anchor = row, column
        elif kind == _OBJECT:
            self._is_comment = data[4] == _COMMENT
        elif kind == _TEXT:
            self._text, self._length = "", struct.unpack_from("<H", data, 10)[0]
        elif kind in (_HEADER, _FOOTER) and data:
            sheet.add_margins(margin_texts(_string(data, 2, data[0])[0]))
        elif kind == _VALIDATION and data[0] & 0xF == _LIST:
            self._pick_list(sheet, data)

    def _pick_list(self, sheet: Sheet, data: bytes) -> None:
        at, formulas = 4, []
        for _ in ("prompt's title", "error's title", "prompt", "error"):
            at = _string(data, at + 2, struct.unpack_from("<H", data, at)[0])[1]
        for _ in range(2):
            (size,) = struct.unpack_from("<H", data, at)
            formulas.append(data[at + 4 : at + 4 + size])
            at += 4 + size
        choices = [*dict.fromkeys(filter(None, map(tidy, self._choices(sheet, formulas[0]))))]
        for top, bottom, left, right in struct.iter_unpack("<4H", data[at + 2 :]) if choices else ():
            sheet.pick_lists.append((((top, left), (bottom, right)), choices))

    def _choices(self, sheet: Sheet | None, formula: bytes) -> list[str]:
        if formula[0] == _STRING:
            return _string(formula, 2, formula[1])[0].split("\0")
        if formula[0] & 0x1F == _NAME:
            name = self._book.name_obj_list[struct.unpack_from("<H", formula, 1)[0] - 1]
            formula = name.raw_formula
        if formula[0] & 0x1F == _AREA_ELSEWHERE:
            (entry,) = struct.unpack_from("<H", formula, 1)
            sheet, formula = (
                self._sheets[struct.unpack_from("<H", self._cited, 4 + 6 * entry)[0]],
                formula[2:],
            )
        elif formula[0] & 0x1F != _AREA:
            return []
        top, bottom, left, right = struct.unpack_from("<4H", formula, 1)
        rows = sheet.rows[top : min(bottom + 1, top + MATRIX_ROWS)] if sheet else []
        return [str(text) for row in rows for text in row[left & 0xFF : (right & 0xFF) + 1]]
