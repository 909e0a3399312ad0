"""Matching what a cell says to a level of a matrix."""

import re
from typing import NamedTuple
from unicodedata import normalize

from rapidfuzz.distance import OSA

from hazop.methods.matrix import MatrixDefinition
from hazop.methods.text import fold
from importing.reading.phrases import category_of
from importing.reading.preview import Choices, LevelReading
from importing.reading.problems import Place, ReadError, Warnings
from importing.reading.sheet import Memo
from importing.reading.vocabulary import spellings

_SEVERITIES = "desprezivel despreciable, marginal, media, critica, catastrofica"
# Portuguese and Spanish names, from the least to the worst. "_" joins the words of one name.
_OTHER_NAMES = {
    ("process-5x5", "likelihood"): "extremamente_remota extremadamente_remota, remota, "
    "pouco_provavel poco_probable, provavel, frequente frecuente",
    ("process-5x5", "severity"): _SEVERITIES,
    ("iso-17776", "likelihood"): "extremamente_remota extremadamente_remota, remota, raro, possivel posible, "
    "frequente frecuente",
    ("iso-17776", "severity"): _SEVERITIES,
    ("apr-5x5", "likelihood"): "improvavel, remota, ocasional, provavel, frequente frecuente",
    ("apr-5x5", "severity"): "baixa baja, moderada moderate dano_moderado, critica, "
    "extremamente_critica extremadamente_critica, catastrofica",
    ("appolo", "likelihood"): "muito_improvavel muy_improbable, improvavel, remota, ocasional, "
    "moderadamente_frequente moderadamente_frecuente, frequente frecuente",
    ("appolo", "severity"): "insignificante, marginal, critica, catastrofica",
}
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x")
_NUMERALS = {
    **dict(zip(_ROMAN, range(1, 11), strict=True)),
    **{str(number): number for number in range(1, 11)},
}
_CODE = r"\d{1,2}|[ivx]{1,4}|[a-z]"
_CODE_AND_NAME = (
    re.compile(rf"\(?(?P<code>{_CODE})(?: ?[-–—:.=)] ?| \(?)(?P<name>[a-z][^()]+)\)?"),
    re.compile(rf"(?P<name>[a-z][^()]+?) ?(?:\(|[-–] )(?P<code>{_CODE})\)?"),
)
_PREFIXED = re.compile(rf"(?:[slfpc](?=[ -]?\d)|cat\.?|category|categoria|level|nivel)[ -]?({_CODE})")
_STACKED = re.compile(r"(?P<category>[^\W\d][^\d.:=-]*?)(?: ?[.:=-] ?| (?=\d+$|[IVX]+$))(?P<level>\S.*)")
_RISK_RANKS = spellings(
    {
        "1": "1, t, tolerable, toleravel, acceptable, aceito, aceita, aceitavel, aceptable, low, l, "
        "baixo, bajo",
        "2": "2, m, moderate, moderado, moderada, alarp, medium, medio",
        "3": "3, n, nt, intolerable, intoleravel, not tolerable, nao toleravel, no tolerable, unacceptable, "
        "nao aceito, nao aceita, nao aceitavel, inaceitavel, inaceptable, high, h, alto",
    }
)
# How well a text fits a level.
NO_FIT, GUESS, CONVERTED, EXACT = range(4)


class Match(NamedTuple):
    code: str | None
    fit: int
    by_name: bool = False


_NO_MATCH = Match(None, NO_FIT)


class Scale:
    """The likelihoods or the severities of one matrix."""

    def __init__(self, axis: str, definition: MatrixDefinition, preset: str | None, choices: Choices) -> None:
        levels = definition["likelihoods"] if axis == "likelihood" else definition["severities"]
        self.axis = axis
        self.codes = [level["code"] for level in levels]
        self._by_code = {fold(code): code for code in self.codes}
        self._by_numeral = {_NUMERALS[key]: code for key, code in self._by_code.items() if key in _NUMERALS}
        self._by_name = {_stem(fold(level["name"])): level["code"] for level in levels}
        for code, names in zip(
            self.codes, _OTHER_NAMES.get((preset or "", axis), "").split(", "), strict=False
        ):
            self._by_name |= {_stem(name.replace("_", " ")): code for name in names.split()}
        self._chosen = {fold(text): code for text, code in choices.levels.get(axis, {}).items()}
        self.matches = Memo(self._match)
        self._uses: dict[str, tuple[LevelReading, Place]] = {}

    def _match(self, text: str) -> Match:
        text = fold(text)
        if text in self._chosen:
            code = self._chosen[text]
            return Match(code, EXACT) if code in self.codes else _NO_MATCH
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

    def _code(self, text: str) -> Match:
        if text in self._by_code:
            return Match(self._by_code[text], EXACT)
        if code := self._by_numeral.get(_NUMERALS.get(text, 0)):
            # On a scale that counts down from the worst, the same numeral may well mean the opposite.
            return Match(code, CONVERTED if self.codes.index(code) + 1 == _NUMERALS[text] else GUESS)
        return _NO_MATCH

    def _name(self, text: str) -> Match:
        stem = _stem(text)
        if stem in self._by_name:
            return Match(self._by_name[stem], EXACT, by_name=True)
        # One slip only: two would turn "infrequent" into "frequent".
        near = {
            code for name, code in self._by_name.items() if len(name) > 4 and OSA.distance(stem, name) == 1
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
            if (chosen := self._chosen.get(fold(text))) and level.code is None:
                raise ReadError("bad_choice", field=self.axis, value=chosen)
            if level.code is None:
                warnings.add("level_unmatched", place, text=text, count=level.count)
            elif match.fit == GUESS or (is_foreign and match.by_name):
                warnings.add("level_guessed", place, text=text, code=level.code, count=level.count)
        return [level for level, _ in self._uses.values()]


def _stem(name: str) -> str:
    """Less the ending that changes with gender: "remoto", "remota" and "remote" are one word."""
    return re.sub(r"(?<=\w{3})[aoe]$", "", name)


def split_severities(text: str) -> list[tuple[str, str]]:
    """The categories and levels in a cell. The category is "" when the cell names none.

    >>> split_severities("PE.II; MA: 3"), split_severities("Critical")
    ([('people', 'II'), ('environment', '3')], [('', 'Critical')])
    """
    found = []
    for part in filter(None, map(str.strip, re.split("[\n;,/]", text))):
        match = _STACKED.fullmatch(part)
        category = category_of(match["category"]) if match else None
        # A lone "S-3" is severity 3, and "A - Low" is a code with its name.
        if not match or not category or (len(match["category"]) == 1 and part == text):
            return [("", text)]
        found.append((category, match["level"]))
    return found or [("", text)]


def risk_rank(text: str) -> int | None:
    """The class, from 1 to 3, that a printed risk names."""
    rank = _RISK_RANKS.get(re.sub(r"[.,]0+$|\.$", "", fold(text)))
    return int(rank) if rank else None
