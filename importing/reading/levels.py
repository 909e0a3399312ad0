"""Matching what a cell says to a level of a matrix."""

import re
from typing import Any, NamedTuple
from unicodedata import normalize

from rapidfuzz.distance import OSA

from hazop.methods.matrix import MatrixDefinition
from hazop.methods.presets import PRESETS
from hazop.methods.text import fold
from importing.cells.sheet import Memo
from importing.languages import preset_names
from importing.problems import Place, Warnings
from importing.reading.choices import Choices
from importing.reading.phrases import category_of, is_broken
from importing.reading.result import LevelReading
from importing.reading.weights import ROMAN, SEVERAL_LEVELS, split_level, stem

_NUMERALS = {
    **dict(zip(ROMAN, range(1, 11), strict=True)),
    **{str(number): number for number in range(1, 11)},
}
_CODE = r"\d{1,2}|[ivx]{1,4}|[a-z]{1,2}\d{1,2}|[a-z]"
_CODE_AND_NAME = (
    re.compile(rf"\(?(?P<code>{_CODE})(?: ?[-–—:.=)] ?| \(?)(?P<name>[a-z][^()]+)\)?"),
    re.compile(rf"(?P<name>[a-z][^()]+?) ?(?:\(|[-–] )(?P<code>{_CODE})\)?"),
)
_PREFIXED = re.compile(rf"(?:[slfpc](?=[ -]?\d)|cat\.?|category|categoria|level|nivel)[ -]?({_CODE})")
_STACKED = re.compile(r"(?P<category>[^\W\d][^\d.:=-]*?)(?: ?[.:=-] ?| (?=\d+$|[IVX]+$))(?P<level>\S.*)")
_SCALES = {"likelihood": "likelihoods", "severity": "severities", "detectability": "detections"}
# A severity that is struck out may have been the worst, so it is kept as a text that fits no level.
STRUCK_OUT = "✗ "
# How well a text fits a level.
NO_FIT, GUESS, CONVERTED, EXACT = range(4)


class Match(NamedTuple):
    code: str | None
    fit: int
    by_name: bool = False


_NO_MATCH = Match(None, NO_FIT)


class Scale:
    """The likelihoods, the severities or the detections of one matrix."""

    def __init__(self, axis: str, definition: MatrixDefinition, preset: str | None, choices: Choices) -> None:
        levels: list[Any] = definition.get(_SCALES[axis], [])  # type: ignore[assignment]
        self.axis = axis
        self.codes = [level["code"] for level in levels]
        self._by_code = {fold(code): code for code in self.codes}
        self._by_numeral = {_NUMERALS[key]: code for key, code in self._by_code.items() if key in _NUMERALS}
        self._by_name = {stem(fold(level["name"])): level["code"] for level in levels}
        usual: list[Any] = PRESETS[preset]().get(_SCALES[axis], []) if preset else []  # type: ignore[assignment]
        is_unedited = self.codes == [each["code"] for each in usual]
        for names in preset_names(preset or "", axis):
            for code, either in zip(self.codes, names if is_unedited else (), strict=False):
                self._by_name |= dict.fromkeys(map(stem, either.split("|")), code)
        self._is_own = not is_unedited
        if self._is_own:
            # "3" for "F3".
            self._by_numeral |= {
                int(found[0]): code for code in self.codes if (found := re.search(r"\d+$", code))
            }
        self._chosen = {fold(text): code for text, code in choices.levels.get(axis, {}).items()}
        self.matches = Memo(self._match)
        self._uses: dict[str, tuple[LevelReading, Place]] = {}

    def _match(self, text: str) -> Match:
        typed, text = text, fold(text)
        if text in self._chosen:
            # It may have been chosen on another matrix, where IV was 4.
            code = self._chosen[text] or ""
            return Match(code, EXACT) if code in self.codes else self._code(fold(code))
        if typed.startswith(STRUCK_OUT) or SEVERAL_LEVELS.search(typed):
            return _NO_MATCH
        if self._is_own and (match := self._own_level(typed)).code:
            return match
        text = re.sub(
            r"^0(?=\d$)|(?<=\d)(?:[.,]0+)?(?:e\+?0+)?$", "", fold(normalize("NFKC", text)).rstrip(".*")
        )
        if (match := self._code(text)).code or (match := self._name(text)).code:
            return match
        if prefixed := _PREFIXED.fullmatch(text):
            match = self._code(prefixed[1])
            return match._replace(fit=min(match.fit, GUESS))
        for pattern in _CODE_AND_NAME:
            if parts := pattern.fullmatch(text):
                by_code, by_name = self._code(parts["code"]), self._name(parts["name"].strip())
                if by_name.code is None and not re.search(
                    rf"\b(?:or|to|ou|a) (?:{_CODE})$|^[ivx]+$", parts["name"]
                ):
                    return by_code._replace(fit=min(by_code.fit, GUESS))
                return by_code._replace(by_name=True) if by_code.code == by_name.code else _NO_MATCH
        return _NO_MATCH

    def _own_level(self, text: str) -> Match:
        code, name = split_level(text)
        by_code = self._code(fold(code)) if code else _NO_MATCH
        by_name = self._name(name) if name else _NO_MATCH
        if by_code.code and by_name.code and by_code.code != by_name.code:
            return _NO_MATCH
        return Match(by_code.code or by_name.code, EXACT) if by_code.code or by_name.code else _NO_MATCH

    def _code(self, text: str) -> Match:
        if text in self._by_code:
            return Match(self._by_code[text], EXACT)
        if code := self._by_numeral.get(_NUMERALS.get(text, -1)):
            # On a scale that counts down from the worst, the same numeral may well mean the opposite.
            return Match(code, CONVERTED if self.codes.index(code) + 1 == _NUMERALS[text] else GUESS)
        return _NO_MATCH

    def _name(self, text: str) -> Match:
        key = stem(text)
        if key in self._by_name:
            return Match(self._by_name[key], EXACT, by_name=True)
        # One slip only: two would turn "infrequent" into "frequent".
        near = {
            code for name, code in self._by_name.items() if len(name) > 4 and OSA.distance(key, name) == 1
        }
        return Match(near.pop(), CONVERTED, by_name=True) if len(near) == 1 else _NO_MATCH

    def count(self, text: str, place: Place, times: int = 1) -> None:
        if text not in self._uses:
            self._uses[text] = LevelReading(self.axis, text, self.matches[text].code), place
        self._uses[text][0].count += times

    def report(self, warnings: Warnings) -> list[LevelReading]:
        """Warns once for each doubtful text, at its first cell."""
        names = [self.matches[text] for text in self._uses if re.search(r"[^\W\d]{4}", text)]
        # On another company's scale, a name that ours happens to share may stand for another level.
        is_foreign = sum(match.code is None for match in names) * 2 > len(names)
        for text, (level, place) in self._uses.items():
            match = self.matches[text]
            if is_broken(text) or text.startswith(STRUCK_OUT):
                # Its cell has been reported.
                continue
            if level.code is None:
                warnings.add("level_unmatched", place, text=text, count=level.count)
            elif match.fit == GUESS or (is_foreign and match.by_name):
                warnings.add("level_guessed", place, text=text, code=level.code, count=level.count)
        return [level for level, _ in self._uses.values()]


def split_severities(text: str) -> list[tuple[str, str]]:
    """The categories and levels in a cell. The category is "" when the cell names none.

    >>> split_severities("PE.II; MA: 3"), split_severities("Critical")
    ([('people', 'II'), ('environment', '3')], [('', 'Critical')])
    """
    found = []
    for part in filter(None, map(str.strip, re.split("[\n;,/]", text))):
        match = _STACKED.fullmatch(part) if not is_broken(text) else None
        category = category_of(match["category"]) if match else None
        # A lone "S-3" is severity 3, and "A - Low" is a code with its name.
        if not match or not category or (len(match["category"]) == 1 and part == text):
            return [("", text)]
        found.append((category, match["level"]))
    return found or [("", text)]
