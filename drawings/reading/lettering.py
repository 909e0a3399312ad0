"""The tags among a sheet's lettering, whether a PDF's text or OCR gave it.

An instrument bubble holds its letters above its number, as two texts, which are paired by position.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import median, mode

from drawings.reading.found import FoundTag, Text, around, as_fractions
from hazop.methods import tag_vocabulary, tags

# A measured variable and then its functions, after ISA 5.1 and EN 62424.
_LETTERS = re.compile(r"[A-Z][DFQ]?[ABCEGIKLORSTUVYZH]{1,5}[+-]{0,2}")
_NUMBER = re.compile(r"(?:\d{1,3}-)?([A-Z]?)(\d{1,6})(?:[.-]\d{1,4})?(?:-? ?[A-Z](?:/[A-Z])*)?")
# What valves and pipes are marked with, over a size.
_MARKINGS = frozenset(
    ["NC", "NO", "LO", "FO", "CSO", "CSC", "ILO", "ILC", "DN", "PN", "SET", "SIZE", "NOTE", "HOLD"]
)
_LINE_NUMBER = re.compile(r"[\"”″]\s?-|\S+?-\w+-\w+-\w|\w\.\d{4,}-")
_ELSEWHERE = re.compile(r"(?i)(?:to|from|see|note|para|d[aeo]|ver|nota|vo[mn]|zu[mr]|nach|dwg|ref)\b")
_WORDS = re.compile(r"[^\W\d_]{2,}(?:[ /,.()-]+[^\W\d_]+)*[.)]?")
_TITLE_BLOCK = re.compile(
    r"(?:scale|escala|ma(?:ß|ss)stab|(?:drawing|dwg)[ .-]*(?:no|number|title)|title|título|drawn"
    r"|checked|approved"
    r"|desenh[oa]|aprov|project|projeto|client|current status|document type)",
    re.IGNORECASE,
)
_LONGEST_NUMBER = 6


def tags_among(texts: Sequence[Text], width: float, height: float, pattern: str = "") -> list[FoundTag]:
    """A tag comes once for each place where it is written. `pattern` is the study's `tag_pattern`."""
    texts = _outside_the_title_block(texts, width, height)
    if not texts:
        return []
    sheet, found, paired = _Sheet(texts), [], set()
    for letters, number in _bubbles(sheet):
        paired |= {letters, number}
        box = as_fractions(around(letters.box, number.box), width, height)
        found += [
            FoundTag(str(tag), box, True) for tag in tags.listed(_joined(letters.text, number.text), pattern)
        ]
    lines = {
        m[1]
        for each in texts
        if _LINE_NUMBER.search(each.text) and (m := re.match(r"([A-Z]{2,})\d", each.text))
    }
    for text in texts:
        for tag, rest in () if text in paired else _written_out(text.text, pattern):
            if tag.letters not in lines:
                # Where instruments have bubbles, PA103 is a pump and not a pressure alarm.
                is_instrument = tag.is_instrument and (
                    not paired or len(tag.letters) > 2 or tag.letters[-1] == "V"
                )
                about = rest or ("" if is_instrument else sheet.words_beside(text))
                found.append(FoundTag(str(tag), as_fractions(text.box, width, height), is_instrument, about))
    return found


class _Sheet:
    """Finds a text's neighbours without looking at every other."""

    def __init__(self, texts: Sequence[Text]) -> None:
        self.texts = texts
        self._side = max(8 * median(each.height for each in texts), 1e-6)
        self._squares = defaultdict(list)
        for text in texts:
            self._squares[self._square(text)].append(text)

    def _square(self, text: Text) -> tuple[int, int]:
        x, y = text.centre
        return int(x // self._side), int(y // self._side)

    def in_line(self, text: Text) -> Iterator[tuple[float, Text]]:
        """The texts centred over or under it, each with how many heights it is below."""
        (column, row), (x, y), (dx, dy) = self._square(text), text.centre, text.direction
        for square in ((column + i, row + j) for i in (-1, 0, 1) for j in (-1, 0, 1)):
            for other in self._squares.get(square, ()):
                size, (far_x, far_y) = max(text.height, other.height), other.centre
                along, below = (far_x - x) * dx + (far_y - y) * dy, (far_y - y) * dx - (far_x - x) * dy
                is_parallel = dx * other.direction[0] + dy * other.direction[1] > 0.95
                if other is not text and is_parallel and abs(along) < 0.75 * size:
                    yield below / size, other

    def words_beside(self, text: Text) -> str:
        near = ((abs(below), each.text) for below, each in self.in_line(text) if -1.8 < below < 3.2)
        return min(
            (each for each in near if len(each[1]) > 3 and _WORDS.fullmatch(each[1])), default=(0, "")
        )[1]


def _bubbles(sheet: _Sheet) -> Iterator[tuple[Text, Text]]:
    pairs = [
        (below, letters, number)
        for letters in sheet.texts
        if _LETTERS.fullmatch(letters.text)
        for below, number in sheet.in_line(letters)
        if 0.55 < below < 2.2
        and 0.6 < letters.height / number.height < 1.6
        and _go_together(letters.text, number.text)
    ]
    taken: set[Text] = set()
    for _below, letters, number in sorted(pairs):
        if letters not in taken and number not in taken:
            taken |= {letters, number}
            yield letters, number


def _go_together(letters: str, number: str) -> bool:
    parts, letters = _NUMBER.fullmatch(number), letters.rstrip("+-")
    if not parts or letters in _MARKINGS or letters in tag_vocabulary.NOT_TAGS:
        return False
    if parts[1]:
        return len(parts[2]) >= 2 and (
            parts[1] == letters[0] or bool(tag_vocabulary.INSTRUMENT.fullmatch(letters))
        )
    # "FC" over "50" is a valve that fails closed, and its size.
    return len(parts[2]) >= 3 or (
        letters not in ("FC", "LC", "AL") and bool(tag_vocabulary.INSTRUMENT.fullmatch(letters))
    )


def _joined(letters: str, number: str) -> str:
    return f"{letters.rstrip('+-')}-{number.replace(' ', '')}"


def _written_out(line: str, pattern: str) -> Iterator[tuple[tags.Tag, str]]:
    """The tags of a line that holds nothing else but words, each with those words."""
    if len(line) < 3 or line.isdigit() or line.isalpha() or _ELSEWHERE.match(line):
        return
    mentions = tags.mentions(line, pattern)
    if not mentions or (_LINE_NUMBER.search(line) and mentions[0].tags[0].number):
        return
    edges = [0, *(edge for each in mentions for edge in (each.start, each.end)), len(line)]
    between = [line[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
    rest = " ".join(" ".join(between).split()).strip(" ,&/:-–")
    # "10H2200 FC 216" is a pipe class, and not two tags.
    has_space = any(" " in line[each.start : each.end] for each in mentions)
    if (rest and not _WORDS.fullmatch(rest)) or (has_space and len(mentions) > 1):
        return
    # "LA01-BA112" is the other end of a line that leaves the sheet.
    if any(each.endswith("-") and not each.endswith(" -") for each in between[:-1]):
        return
    for tag in (tag for each in mentions for tag in each.tags):
        is_known = tag.is_instrument or tag.letters in tag_vocabulary.EQUIPMENT
        is_plausible = is_known or (len(tag.letters) <= 3 and len(tag.number) >= 3)
        if not tag.number or (is_plausible and len(tag.number) <= _LONGEST_NUMBER):
            yield tag, rest


def _outside_the_title_block(texts: Sequence[Text], width: float, height: float) -> list[Text]:
    """It is in the bottom right corner, and is told by the headings of its boxes."""
    texts = [each for each in texts if each.height > 0]
    headings = [each for each in texts if _TITLE_BLOCK.match(each.text)]
    if len(headings) < 2:
        return texts
    # The sheet may lie on its side.
    dx, dy = mode((round(each.direction[0]), round(each.direction[1])) for each in headings)

    def upright(text: Text) -> tuple[float, float]:
        x, y = text.centre[0] / width - 0.5, text.centre[1] / height - 0.5
        return x * dx + y * dy, y * dx - x * dy

    corner = [(x, y) for x, y in map(upright, headings) if x > 0 and y > 0.2]
    if len(corner) < 2:
        return texts
    left, top = (min(axis) for axis in zip(*corner, strict=True))
    return [each for each in texts if upright(each)[0] < left - 0.015 or upright(each)[1] < top]
