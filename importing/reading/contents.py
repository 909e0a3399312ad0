"""What a column's cells look like, whatever its heading says."""

import re
from functools import cache

from hazop.methods.tags import device_tag
from hazop.methods.text import fold
from importing.languages import alternatives
from importing.languages.screening import Screen
from importing.reading.column import Column
from importing.reading.levels import split_severities
from importing.reading.lists import split_list
from importing.reading.numbers import is_number
from importing.reading.phrases import answer_of
from importing.reading.standing import standing_of
from importing.reading.weights import is_specific, split_level

_ROLES = ("cause", "consequence", "safeguard", "recommendation", "deviation")
_TEXTS, _LONGEST = 30, 300
_SMALL_NUMBER = re.compile(
    r"[<>≤≥~ ]*(?:0[.,]\d+|[\d.,]+ ?(?:e|[x×*] ?10\^?) ?[-−⁻]\S+|10\^?[-−⁻]\S+|1 ?/ ?\d+)\D{0,12}"
)
_GRADE = re.compile(r"\d{1,3}(?:[.,]5)?|\d ?[-/x×]? ?[a-f\d]|[a-f] ?[-/]? ?\d|[a-z]{1,2}|[ivx]+")


@cache
def _signs() -> Screen[str]:
    within = {name: rf"\b{alternatives(name, 'contents')}" for name in _ROLES[:3]}
    opening = {name: rf"^{alternatives(name, 'contents')}\b" for name in _ROLES[3:]}
    return Screen(within | opening)


def _roles(cell: str) -> set[str]:
    text = next((item for _, item in split_list(cell[:_LONGEST]) if item), "")
    folded = fold(text)
    roles = {*_signs().found_in(folded)}
    if " " in folded and ("recommendation" in roles or standing_of(text) == "planned"):
        return {"recommendation"}
    if "deviation" in roles and len(folded.split()) <= 4 and "safeguard" not in roles:
        return {"deviation"} if " " in folded else set()
    is_a_device = not roles & {"cause", "consequence"} and device_tag(text)
    return roles - {"deviation", "recommendation"} | ({"safeguard"} if is_a_device else set())


def role_of(column: Column) -> str:
    """The field that at least half of its texts sound like, and more of them than any other."""
    if not holds_prose(column):
        return ""
    texts = [*map(_roles, column.stated[:_TEXTS])]
    counts = sorted((sum(name in roles for roles in texts), name) for name in _ROLES)
    (second, _), (most, role) = counts[-2:]
    return role if most > second and most * 2 >= len(texts) else ""


def holds_prose(column: Column, words: int = 2) -> bool:
    """With so many words to a text, on average. A tag counts as two."""
    texts = column.stated
    count = sum(len(re.findall(r"[^\W\d]{2,}|(?<=[A-Z])-?\d+", text[:_LONGEST])) for text in texts)
    return bool(texts) and count >= (words - 0.5) * len(texts) and not column.holds_levels


def holds_ratings(column: Column) -> bool:
    """Levels, scores or small numbers. Yes and no are none, and neither is a count down the lines."""
    texts = column.stated
    if all(answer_of(text) is not None for text in texts if text != "1") and "1" not in texts:
        return False
    if len(texts) > 5 and texts == [str(count) for count in range(1, len(texts) + 1)]:
        return False
    levels = [fold(level) for text in texts for _, level in split_severities(text)]
    is_graded = sum(bool(_GRADE.fullmatch(level)) for level in levels) >= 0.75 * len(levels)
    return column.holds_levels or (is_graded and len(texts) <= 25) or holds_small_numbers(column)


def holds_small_numbers(column: Column) -> bool:
    """As frequencies and probabilities are."""
    small = [text for text in column.stated if _SMALL_NUMBER.fullmatch(text.lower())]
    return len(small) * 2 > len(column.stated) and any(is_number(text, "frequency") for text in small)


def axis_of(column: Column) -> str:
    """ "likelihood" or "severity", where the names of its levels can only be those of one."""
    names = [split_level(text)[1] for text in column.stated] if column.holds_levels else []
    axes = [axis for axis in ("likelihood", "severity") if any(is_specific(name, axis) for name in names)]
    return axes[0] if len(axes) == 1 else ""
