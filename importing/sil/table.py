"""Finding a table of known columns among a file's sheets."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from hazop.methods.text import fold

_HEADER_WITHIN = 20
_UNIT = re.compile(
    r" ?[(\[](?P<unit>[^()\[\]]*)[)\]]$|,? (?:in |em )?(?P<bare>fits?|years|anos|hours|horas|/ ?\w+)$"
)
# With no unit of its own.
_NUMBER = re.compile(r"[0-9][^a-df-wyz]*", re.IGNORECASE)


@dataclass(frozen=True)
class Listing:
    """`lines` has each row's number in the sheet, and its texts by field. A heading's unit is put on them."""

    fields: list[str]
    lines: list[tuple[int, dict[str, str]]]
    ignored: list[str]


def spelling(text: str) -> str:
    """
    >>> spelling("Lambda_DU"), spelling("λ DU"), spelling("Vida útil")
    ('du', 'du', 'vidautil')
    """
    return re.sub(r"[\W_]|lambda|λ", "", fold(text))


def by_spelling(words: Mapping[str, str]) -> dict[str, str]:
    """From names that each have a list of words, with commas between them."""
    return {spelling(word): name for name, listed in words.items() for word in (name, *listed.split(", "))}


def find_table(
    sheets: Sequence[Sequence[Sequence[str]]],
    headings: Mapping[str, str],
    needed: Collection[Collection[str]],
) -> Listing | None:
    """The first whose header has one field of each set in `needed`. Of two alike, the first column counts."""
    for rows in sheets:
        for at, header in enumerate(rows[:_HEADER_WITHIN]):
            columns: dict[str, tuple[int, str]] = {}
            for place, text in enumerate(header):
                if found := _heading(text, headings):
                    columns.setdefault(found[0], (place, found[1]))
            if all(columns.keys() & set(either) for either in needed):
                used = {place for place, _unit in columns.values()}
                ignored = [text for place, text in enumerate(header) if text and place not in used]
                lines = ((number, _values(row, columns)) for number, row in enumerate(rows[at + 1 :], at + 2))
                return Listing(
                    list(columns), [line for line in lines if any(map(_has_words, line[1].values()))], ignored
                )
    return None


def _has_words(text: str) -> bool:
    return any(map(str.isalnum, text))


def _heading(text: str, headings: Mapping[str, str]) -> tuple[str, str] | None:
    """Its field, and its unit."""
    text = fold(unicodedata.normalize("NFKC", text[:100]))
    if field := headings.get(spelling(text)):
        return field, ""
    match = _UNIT.search(text)
    if match and (field := headings.get(spelling(text[: match.start()]))):
        return field, (match["unit"] or match["bare"] or "").strip().removeprefix("1").replace("per ", "/")
    return None


def _values(row: Sequence[str], columns: Mapping[str, tuple[int, str]]) -> dict[str, str]:
    values = {field: row[place].strip() for field, (place, _unit) in columns.items()}
    for field, (_place, unit) in columns.items():
        has_unit = field.endswith("_h") or field.startswith("lambda_")
        if unit and has_unit and _NUMBER.fullmatch(values[field]):
            values[field] += f" {unit}"
    return values
