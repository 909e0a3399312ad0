"""Comparing text as people do: without regard to case, accents or spacing."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from hazop.methods import tags

_ACCENTS = re.compile("[\u0300-\u036f]")
_OTHER_SPACES = [space for space in map(chr, range(0x3001)) if space.isspace() and space != " "]


def fold(text: str) -> str:
    """
    >>> fold("  Pressão   ALTA ")
    'pressao alta'
    """
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFD", text))
    return " ".join(text.lower().split())


def fold_all(texts: Sequence[str]) -> Iterator[str]:
    """As `fold` on each, but several times as fast for many."""
    joined = "\0".join(texts)
    if joined.count("\0") != len(texts) - 1:
        return map(fold, texts)
    if not joined.isascii():
        joined = _ACCENTS.sub("", unicodedata.normalize("NFD", joined))
    for space in _OTHER_SPACES:
        joined = joined.replace(space, " ")
    while "  " in joined:
        joined = joined.replace("  ", " ")
    return map(str.strip, joined.lower().split("\0"))


def equipment_tags(text: str) -> tuple[str, ...]:
    return tuple(tag.text for tag in tags.find(text))


def equipment_tag(text: str) -> str:
    """The tag that `text` names, or "" when it names none or several. A safeguard's is `tags.device_tag`.

    >>> equipment_tag("Relief valve PSV-10-01, set at 12 bar")
    'PSV-10-01'
    """
    found = equipment_tags(text)
    return found[0] if len(found) == 1 else ""
