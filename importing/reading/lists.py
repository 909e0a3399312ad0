"""Lists inside a cell, and numbers in front of a text."""

import re

from importing.languages import word_set

_BULLETS = "•·▪●◦‣\uf0b7"
_MARKER = re.compile(
    rf"[{_BULLETS}]\s*|[*–—-](?:\s+|$|(?=[^\W\d]))|\(?(?:\d{{1,4}}|[a-z])[.)](?:\s+|$)|\d{{1,3}}\)"
    r"|\d{1,3}\.(?=[^\W\d])|\d{1,3} ?[–-] (?=\D)|\d{1,3}(?:\.\d{1,3}){2,6}\.?\s+"
)
# R-101 is a reactor, not a recommendation.
_REFERENCE = re.compile(
    r"(?:R(?!-[1-9]\d\d)|Rec\.? ?|Recommendation |Recomendação |Action )[-#]?(\d{1,6})"
    r"(?:\s*[.:)–—]\s*(?!\d)|\s+-\s+|$)"
    r"|R(\d{1,6})\s+(?=[A-ZÀ-Ý][a-zà-ÿ])"
)
_SEMICOLON = re.compile(r"(?:;| [·•] )(?![^(]{0,200}\))")
_OUTLINE = re.compile(r"(\d{1,3}(?:\.\d{1,3})+)\.?(?:$|\s+(?:[–-]\s+)?)|(\d{1,3})[.)](?:$|\s+(?:[–-]\s+)?)")
_UNIT = re.compile(
    rf"(?:{'|'.join(sorted(word_set('units')))})(?![\w-]|/[^\W\d]{{2}})|[%°\"”×]|m[²³]", re.IGNORECASE
)


def split_list(text: str, *, lines: bool = False, semicolons: bool = False) -> list[tuple[int | None, str]]:
    """The items in a cell, each with the number that it was listed under.

    Marked items always split. Bare `lines` and `semicolons` split only on request, and if nothing is marked.

    >>> split_list("1. Alarm\\nwith a horn\\n2. Trip")
    [(1, 'Alarm\\nwith a horn'), (2, 'Trip')]
    """
    marker = _MARKER.match(text)
    if "\n" not in text:
        if marker:
            return [_item(part) for part in _split_inline(text, marker[0])]
        parts = _SEMICOLON.split(text) if semicolons else [text]
        return [(None, part.strip()) for part in parts if part.strip()]
    parts = text.split("\n")
    if marker or _REFERENCE.match(text):
        items = [parts[0]]
        for part in parts[1:]:
            is_indented = part.startswith("  ") and not part.lstrip().startswith(text[0])
            if not is_indented and (_MARKER.match(part.lstrip()) or _REFERENCE.match(part)):
                items.append(part.lstrip())
            else:
                items[-1] += "\n" + part.strip()
        return [_item(item) for item in items]
    if not lines:
        return [(None, text)]
    items = []
    for part in filter(None, map(str.strip, parts)):
        # A lower-case start after a capitalised, unfinished line is the same sentence, wrapped.
        wraps = items and part[0].islower() and items[-1][0].isupper() and items[-1][-1] not in ".;"
        if wraps or (items and items[-1][-1] in ",:"):
            items[-1] += "\n" + part
        else:
            items.append(part)
    return [_item(item) for item in items]


def split_verbatim(text: str) -> list[str]:
    """Guideword's own lists: "• " starts an item, and two spaces start each further line of it."""
    if not text.startswith("•"):
        return [text] if text else []
    return [item.replace("\n  ", "\n").strip() for item in text[1:].split("\n•")]


def _split_inline(text: str, marker: str) -> list[str]:
    if marker[0] in _BULLETS:
        return re.split(rf"\s*(?={marker[0]})", text)[1:]
    if marker[0] in "-–":
        return re.split(rf"\s+(?={marker[0]} [A-ZÀ-Ý])", text)
    first = re.fullmatch(r"(\d+)([.)])\s*", marker)
    parts = [text]
    while first and (at := parts[-1].find(f" {int(first[1]) + len(parts)}{first[2]} ")) > 0:
        parts[-1:] = [parts[-1][:at], parts[-1][at + 1 :]]
    return parts


def _item(text: str) -> tuple[int | None, str]:
    number = None
    if (bullet := _MARKER.match(text)) and not any(map(str.isdigit, bullet[0])):
        text = text[bullet.end() :]
    if (marker := _MARKER.match(text)) and (digits := re.search(r"\d+(?!.*\d)", marker[0])):
        number, text = int(digits[0]), text[marker.end() :]
    return number, text.strip().removesuffix(";").rstrip()


def split_reference(text: str) -> tuple[int | None, str]:
    """
    >>> split_reference("R12: Fit a trip"), split_reference("R-101 needs a trip")
    ((12, 'Fit a trip'), (None, 'R-101 needs a trip'))
    """
    match = _REFERENCE.match(text)
    return (int(match[1] or match[2]), text[match.end() :]) if match else (None, text)


def split_outline_number(text: str) -> tuple[str, str]:
    """
    >>> split_outline_number("1.2 No flow"), split_outline_number("2.5 Inch hose parts")
    (('1.2', 'No flow'), ('', '2.5 Inch hose parts'))
    """
    match = _OUTLINE.match(text)
    if not match or ("\n" in text and re.search(r"\n\s*\d+[.)]", text)):
        return "", text
    could_be_decimal = (
        match[1] and match[1].count(".") == 1 and not match[0].rstrip().endswith((".", "-", "–"))
    )
    if could_be_decimal and (_UNIT.match(text, match.end()) or match[1].startswith("0.")):
        return "", text
    return match[1] or match[2], text[match.end() :]


def without_outline_number(text: str) -> str:
    return split_outline_number(text)[1]
