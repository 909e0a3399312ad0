"""The tags among a sheet's lettering, whether a PDF's text or OCR gave it.

An instrument bubble holds its letters above its number, as two texts, which are paired by position.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import median, mode

from drawings.reading import vocabulary
from drawings.reading.found import FoundTag, Text, around, as_fractions, names_in
from hazop.methods import tag_vocabulary, tags

_LETTERS = re.compile(r"(?:(\d{1,5})-?)?([A-Z]{1,7})[+-]{0,2}")
# A measured variable and then its functions in their order, after ISA 5.1 and EN 62424.
_FUNCTIONS = re.compile(
    r"[A-Z][DFQ]?(?![HLO]+$)(?:[EGOW]|[IRQ]{1,3})?[CTKY]?[VASZ]{0,3}[HLOC]{0,4}|[AFLPTXZ][^AEIOUHL]{2,3}|[FR]O"
)
_NUMBER = re.compile(
    r"(?:\d{1,3}-)?([A-Z]{0,2})(\d{1,8})(?:[.-]\d{1,4})?(?:[A-Z]{2}|[A-Z]\d|-? ?[A-Z](?:/[A-Z])*)?"
)
_WORDS = re.compile(r"[^\W\d_]{2,}(?:[ /,.()-]+[^\W\d_]+)*[.)]?")
_SUFFIX_RANGE = re.compile(r"(?<=\d) ?([A-G])[-~]([B-H])\b")
_LONGEST_NUMBER = 6
_NEAR_LOOPS = 5


def tags_among(texts: Sequence[Text], width: float, height: float, pattern: str = "") -> list[FoundTag]:
    """A tag comes once for each place where it is written. `pattern` is the study's `tag_pattern`."""
    # What a crop box cuts off is not on the sheet.
    texts = [e for e in texts if e.height > 0 and 0 <= e.centre[0] <= width and 0 <= e.centre[1] <= height]
    texts = _outside_the_title_block(texts, width, height)
    if not texts:
        return []
    sheet, found, paired = _Sheet(texts), [], set[Text]()
    for name, lines in _bubbles(sheet):
        paired.update(lines)
        box = as_fractions(around(*(each.box for each in lines)), width, height)
        # "P" over "101" may well be a pump.
        is_instrument = all(len(each.text) > 1 or not each.text.isalpha() for each in lines[:-1])
        found += [FoundTag(each, box, is_instrument) for each in names_in(name, pattern)]
    pipes = {
        m[1]
        for each in texts
        if vocabulary.LINE_NUMBER.search(each.text) and (m := re.match(r"([A-Z]{2,})\d", each.text))
    }
    for text in texts:
        for tag, rest in () if text in paired else _written_out(text.text, pattern):
            if tag.letters not in pipes:
                # Where instruments have bubbles, PA103 is a pump and not a pressure alarm.
                is_plain = len(tag.letters) > 2 or tag.letters[-1] in ("VTICE" if "-" in text.text else "V")
                is_instrument = tag.is_instrument and (is_plain or not paired)
                about = rest or ("" if is_instrument else sheet.words_beside(text))
                found.append(FoundTag(str(tag), as_fractions(text.box, width, height), is_instrument, about))
    return _without_data_tables(found)


def _without_data_tables(found: list[FoundTag]) -> list[FoundTag]:
    """A line of described tags that are all drawn too is a table. It says what they are, and not where."""
    drawn = {each.tag for each in found if not each.description}
    lines = defaultdict(list)
    for each in found:
        if each.description and each.box and each.tag in drawn:
            for edge in (0, 1):
                lines[edge, round(each.box[edge], 3)].append(each)
    tabled = {each for line in lines.values() if len({e.tag for e in line}) > 1 for each in line}
    about = {each.tag: each.description for each in tabled}
    return [e._replace(description=e.description or about.get(e.tag, "")) for e in found if e not in tabled]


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
                if other is not text and is_parallel and abs(along) < 3 * size:
                    # Or else flush with it at one end.
                    overhang = abs(_length(other) - _length(text)) / 2
                    if abs(along) < 0.75 * size or abs(abs(along) - overhang) < 0.1 * size:
                        yield below / size, other

    def next_line(self, text: Text, step: float, pattern: str, taken: set[Text]) -> list[Text]:
        """The one that is `step` below in the same lettering, if it fits the pattern."""
        return [
            other
            for below, other in self.in_line(text)
            if abs(below / step - 1) < 0.15 and abs(other.height / text.height - 1) < 0.1
            if other not in taken and re.fullmatch(pattern, other.text)
        ][:1]

    def words_beside(self, text: Text) -> str:
        near = ((abs(below), each.text) for below, each in self.in_line(text) if -1.8 < below < 3.2)
        fitting = (e for e in near if _WORDS.fullmatch(e[1]) or vocabulary.SET_PRESSURE.fullmatch(e[1]))
        return min(((e[1][0].isdigit(), *e) for e in fitting if len(e[1]) > 3), default=(0, 0, ""))[2]


def _length(text: Text) -> float:
    axis = int(abs(text.direction[1]) > abs(text.direction[0]))
    return text.box[axis + 2] - text.box[axis]


def _bubbles(sheet: _Sheet) -> Iterator[tuple[str, list[Text]]]:
    """Each with its lines: letters and number, and perhaps a unit above them or a suffix below."""
    candidates = [
        (below, letters, number)
        for letters in sheet.texts
        if _LETTERS.fullmatch(letters.text)
        for below, number in sheet.in_line(letters)
        if 0.55 < below < 2.2
        and 0.55 < letters.height / number.height < 1.9
        and _go_together(letters.text, number.text)
    ]
    # "LC" over "12" may be a valve that is locked closed, and "P" over "101" any two labels.
    # They are bubbles only where the sheet's other bubbles bear that out.
    sure = [number for _below, letters, number in candidates if not _is_doubtful(letters.text, number.text)]
    pairs, taken = [], set[Text]()
    for below, letters, number in sorted(candidates, key=lambda e: (_is_doubtful(e[1].text, e[2].text), e)):
        if _is_doubtful(letters.text, number.text) and not _fits_in(letters, number, sure):
            continue
        if letters not in taken and number not in taken:
            taken |= {letters, number}
            pairs.append((below, letters, number))
    for step, letters, number in pairs:
        unit = [] if letters.text[0].isdigit() else sheet.next_line(letters, -step, r"\d{1,4}", taken)
        suffix = sheet.next_line(number, step, "[A-F]", taken) if number.text[-1].isdigit() else []
        unit = [
            each for each in unit if each.text not in vocabulary.SIZES - {"10", "20", "100", "200", "300"}
        ]
        head = "".join(each.text for each in (*unit, letters)).rstrip("+-")
        yield (
            f"{head}-{''.join(e.text for e in (number, *suffix)).replace(' ', '')}",
            [*unit, letters, number, *suffix],
        )


def _go_together(above: str, number: str) -> bool:
    parts, letters = _NUMBER.fullmatch(number), re.sub("[^A-Z]", "", above)
    if len(letters) == 1:
        return letters in "FLPT" and above == letters and number.isdecimal()
    is_usual = bool(tag_vocabulary.INSTRUMENT.fullmatch(letters))
    if not parts or not (is_usual or _FUNCTIONS.fullmatch(letters)) or _is_marking(letters):
        return False
    if parts[1]:
        return len(parts[2]) >= 2 and (parts[1] == letters[0] or is_usual) and parts[1] not in ("DN", "PN")
    return is_usual or len(parts[2]) >= 3


def _is_doubtful(letters: str, number: str) -> bool:
    return len(letters) == 1 or (letters in vocabulary.POSITIONS and number in vocabulary.SIZES)


def _fits_in(letters: Text, number: Text, sure: Sequence[Text]) -> bool:
    """Another bubble has the same lettering, and this loop's number or one near it."""
    return abs(letters.height / number.height - 1) < 0.1 and any(
        each.text.isdecimal()
        and len(each.text) == len(number.text)
        and abs(int(each.text) - int(number.text)) <= _NEAR_LOOPS
        and abs(each.height / number.height - 1) < 0.1
        for each in sure
    )


def _is_marking(letters: str) -> bool:
    return letters in vocabulary.MARKINGS or letters in tag_vocabulary.NOT_TAGS


def _written_out(line: str, pattern: str) -> Iterator[tuple[tags.Tag, str]]:
    """The tags of a line that holds nothing else but words, each with those words."""
    if len(line) < 3 or line.isdigit() or line.isalpha():
        return
    line = _SUFFIX_RANGE.sub(lambda ends: "/".join(map(chr, range(ord(ends[1]), ord(ends[2]) + 1))), line)
    mentions = tags.mentions(line, pattern)
    if not mentions or vocabulary.ELSEWHERE.search(line[: mentions[0].start]):
        return
    first, own = mentions[0].tags[0], tags.grammar(pattern)
    if vocabulary.LINE_NUMBER.search(line) and first.number:
        return
    edges = [0, *(edge for each in mentions for edge in (each.start, each.end)), len(line)]
    between = [line[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
    # "LA01-PT-101" is in unit LA01. "LA01-BA112" is the other end of a line that leaves the sheet.
    if first.is_instrument and re.fullmatch(r"[A-Z]{1,2}\d{1,3}-[A-Z]+-\w+", line):
        between[0] = ""
    if any(each.endswith("-") and not each.endswith(" -") for each in between[:-1]):
        return
    rest = " ".join(" ".join(between).split()).strip(" ,&/:-–()")
    if vocabulary.REMOVED.fullmatch(rest):
        return
    if rest and not _WORDS.fullmatch(rest):
        # Figures may follow a tag that surely is one, as in "PSV-101 SET 10 BARG".
        if between[0] or not (_is_known(first) and re.match(r"\S+-\S+ ", line)):
            return
        mentions = mentions[:1]
    # "10H2200 FC 216" is a pipe class, and not two tags.
    if len(mentions) > 1 and any(" " in line[each.start : each.end] for each in mentions):
        return
    for each in mentions:
        written = line[each.start : each.end]
        for tag in each.tags:
            if (own and own.match(written)) or _is_plausible(tag, written):
                yield tag, rest


def _is_known(tag: tags.Tag) -> bool:
    return tag.is_instrument or tag.letters in tag_vocabulary.EQUIPMENT


def _is_plausible(tag: tags.Tag, written: str) -> bool:
    if tag.letters in vocabulary.MARKINGS - {"AIR", "FL"} or vocabulary.MATERIAL.match(f"{written} "):
        return False
    if _is_known(tag):
        return len(tag.number) <= _LONGEST_NUMBER or "-" in written
    # "SP 100" is a set point, and "N180" a nozzle and its size.
    is_joined = "-" in written or (len(tag.letters) > 1 and " " not in written)
    return is_joined and len(tag.letters) <= 3 and 3 <= len(tag.number) <= _LONGEST_NUMBER


def _outside_the_title_block(texts: list[Text], width: float, height: float) -> list[Text]:
    """It is in the bottom right corner, and is told by the headings of its boxes."""
    headings = [each for each in texts if vocabulary.TITLE_BLOCK.match(each.text)]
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
