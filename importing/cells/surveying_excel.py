"""The extents of Excel's sheets, from their bytes.

calamine allocates the rectangle that a sheet's cells span, and ends the process if it cannot.
The binary records are those of Microsoft's [MS-XLS] and [MS-XLSB].
"""

import html
import io
import re
import struct
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache

from xlrd.compdoc import CompDoc

from importing.cells.packages import Package
from importing.cells.sheet import check_extent, check_width, column_letter, position_of, tidy
from importing.limits import LONGEST_TEXT, MAX_COLUMNS, MEGABYTE
from importing.problems import ReadError

# A cell that Excel would have written otherwise.
_UNUSUAL_CELL = re.compile(rb'<c(?![a-zA-Z]| r="[A-Z])')
_ANY_ROW = re.compile(rb"""<(?:\w+:)?row\b(?:[^>]*?\sr\s*=\s*["'](\d{1,9}))?[^>]*>""")
_ANY_CELL = re.compile(rb"""<(?:\w+:)?c\b(?:[^>]*?\sr\s*=\s*["']([A-Za-z]{1,7})(\d{1,9}))?[^>]*?(/?)>""")
_ROW_NUMBER = re.compile(rb'<c r="[A-Z]+(\d{1,9})"')
_FIRST_BYTES = 4000
_MOST_IN_A_CELL = 32_767
_ESCAPE = re.compile("_x[0-9A-Fa-f]{4}_")
_XLS_BOF, _XLS_NUMBERS = 0x809, 0xBD
_XLS_CELLS = frozenset((0x6, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E, _XLS_NUMBERS))
_XLSB_ROW, _XLSB_CELLS = 0, range(2, 12)


class Survey:
    """Of one workbook. The rectangles of its sheets add up."""

    def __init__(self) -> None:
        # By their names in the package, the XML of the sheets, and those with cells not as Excel writes them.
        self.parts: dict[str, bytes] = {}
        self.unusual: set[str] = set()
        self.strings = b""
        self._cells = self._height = self._width = 0
        # The last that were met, which place a cell that does not state its own.
        self._row = self._column = 0

    def zipped(self, package: Package) -> None:
        listed = package.related("xl/workbook.xml") | package.related("xl/workbook.bin")
        sheets = {name.lower() for kind, name in listed.values() if kind == "worksheet"}
        for name in package.names:
            if name in sheets or (name.startswith("xl/worksheets/") and name.endswith((".xml", ".bin"))):
                self._begin_sheet()
                if not name.endswith(".bin"):
                    self.parts[name] = b"".join(self._xml(name, _with_sound_texts(package.blocks(name))))
                elif name in sheets:
                    self._xlsb(package.read(name))
        self.strings = b"".join(_with_sound_texts(package.blocks("xl/sharedStrings.xml")))

    def xls(self, content: bytes) -> None:
        stream, at = b"", 0
        # xlrd has no one class of error, and calamine will say what is wrong.
        with suppress(Exception):
            document = CompDoc(content, logfile=io.StringIO(), ignore_workbook_corruption=True)
            stream = document.get_named_stream("Workbook") or document.get_named_stream("Book") or b""
        unpack, end = struct.Struct("<4H").unpack_from, len(stream) - 8
        while at <= end:
            kind, size, row, column = unpack(stream, at)
            at += 4 + size
            if kind in _XLS_CELLS:
                column += max(size // 6 - 2, 0) if kind == _XLS_NUMBERS else 0
                if row >= self._height or column >= self._width:
                    self._reach(row + 1, column + 1)
            elif kind == _XLS_BOF:
                self._begin_sheet()

    def _begin_sheet(self) -> None:
        self._cells += self._height * self._width
        self._height = self._width = self._row = self._column = 0

    def _reach(self, height: int, width: int) -> None:
        self._height, self._width = max(self._height, height), max(self._width, width)
        check_extent(self._height, self._width)
        check_extent(1, self._cells + self._height * self._width)

    def _xml(self, name: str, blocks: Iterable[bytes]) -> Iterator[bytes]:
        tail, filled = b"", 0
        for block in blocks:
            yield block
            end = max(block.rfind(b"<"), 0)
            text, tail = tail + block[:end], block[end:]
            if not self._usual_cells(text) and self._any_cells(text):
                self.unusual.add(name)
            if self._width > MAX_COLUMNS:
                counts = [row.count(b"c>") - row.count(b"<c>") for row in text.split(b"row>")]
                counts[0] += filled
                check_width(max(counts))
                filled = counts[-1]

    def _usual_cells(self, text: bytes) -> bool:
        """Whether they are. Only the last with content is looked at, and those beyond what is known."""
        if b'<c r="' not in text or (b":" in text and b":c " in text):
            return False
        # The first rows mostly give the width, and leave nothing to be found in the rest.
        self._look_beyond(text[:_FIRST_BYTES])
        if _not_within(self._width, self._digits).search(text):
            if _UNUSUAL_CELL.search(text):
                return False
            self._look_beyond(text)
        if last := _ROW_NUMBER.match(text, max(text.rfind(b'<c r="', 0, max(text.rfind(b"</c>"), 0)), 0)):
            self._reach(int(last[1]) * (b"</c>" in text), 1)
        return True

    @property
    def _digits(self) -> int:
        return len(str(max(self._height, 99_999)))

    def _look_beyond(self, text: bytes) -> None:
        if found := _beyond(self._width, self._digits).findall(text):
            letters, rows = zip(*found, strict=True)
            self._reach(max(map(int, {*rows})), max(map(_number_of, {*letters})))

    def _any_cells(self, text: bytes) -> bool:
        """Whether there are any."""
        pieces = _ANY_ROW.split(text)
        for at in range(0, len(pieces), 2):
            if at:
                self._row, self._column = int(pieces[at - 1] or self._row + 1), 0
            for letters, row, is_empty in _ANY_CELL.findall(pieces[at]):
                self._column = _number_of(letters) if letters else self._column + 1
                height = int(row) if row else self._row
                if not is_empty and (height > self._height or self._column > self._width):
                    self._reach(height, self._column)
        return _ANY_CELL.search(text) is not None

    def _xlsb(self, part: bytes) -> None:
        at = row = 0
        with suppress(IndexError):
            while True:
                kind, at = _varying(part, at)
                size, at = _varying(part, at)
                if kind == _XLSB_ROW:
                    row = int.from_bytes(part[at : at + 4], "little")
                elif kind in _XLSB_CELLS:
                    column = int.from_bytes(part[at : at + 4], "little")
                    if row >= self._height or column >= self._width:
                        self._reach(row + 1, column + 1)
                at += size


def _with_sound_texts(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Refuses XML with a text that no cell of Excel's could hold."""
    tail = b""
    for block in blocks:
        yield block
        text = tail + block
        step = _MOST_IN_A_CELL // 2
        for start in range(0, len(text) - step, step):
            if text.find(b"<", start, start + step) < 0:
                run = text[text.rfind(b">", 0, start) + 1 :][:MEGABYTE].partition(b"<")[0]
                if (
                    len(words := _ESCAPE.sub("_", html.unescape(run.decode(errors="replace"))).strip())
                    > _MOST_IN_A_CELL
                ):
                    raise ReadError("text_too_long", text=tidy(words[:60]), limit=LONGEST_TEXT)
        tail = text[text.rfind(b"<") + 1 :][-MEGABYTE:]


@lru_cache(64)
def _not_within(columns: int, digits: int) -> re.Pattern[bytes]:
    """For any cell but a usual one in so many columns, and in a row of so many digits."""
    return re.compile(rb'<c(?! r="%s[0-9]{1,%d}+"|[a-zA-Z])' % (_letters_of(columns), digits))


@lru_cache(64)
def _beyond(columns: int, digits: int) -> re.Pattern[bytes]:
    """For the usual cells beyond those, if they hold anything."""
    within = rb'%s[0-9]{1,%d}+"' % (_letters_of(columns), digits)
    return re.compile(rb'<c r="(?!%s)([A-Z]{1,7})(\d{1,9})"[^>]*(?<!/)>' % within)


def _letters_of(columns: int) -> bytes:
    """A pattern for those of the first so many columns, or of the very first.

    >>> _letters_of(28)
    b'(?:[A-Z]{1,1}|A[A-B])'
    """
    last = column_letter(max(columns, 1) - 1)
    shorter = [f"[A-Z]{{1,{len(last) - 1}}}"] * (len(last) > 1)
    earlier = [
        f"{last[:at]}[A-{chr(ord(letter) - 1)}]{'[A-Z]' * (len(last) - at - 1)}"
        for at, letter in enumerate(last[:-1])
        if letter > "A"
    ]
    return f"(?:{'|'.join([*shorter, *earlier, f'{last[:-1]}[A-{last[-1]}]'])})".encode()


@lru_cache(20_000)
def _number_of(letters: bytes) -> int:
    return position_of(f"{letters.decode()}1")[1] + 1


def _varying(part: bytes, at: int) -> tuple[int, int]:
    """A number of seven bits to the byte, and where it ends."""
    number = 0
    for shift in range(0, 28, 7):
        number, at = number | (part[at] & 0x7F) << shift, at + 1
        if part[at - 1] < 0x80:
            break
    return number, at
