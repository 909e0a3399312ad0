"""Comparing text as people do: without regard to case, accents or spacing."""

import re
import unicodedata

from hazop.methods import tags

_ACCENTS = re.compile("[\u0300-\u036f]")


def fold(text: str) -> str:
    """
    >>> fold("  Pressão   ALTA ")
    'pressao alta'
    """
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFD", text))
    return " ".join(text.lower().split())


def equipment_tags(text: str) -> tuple[str, ...]:
    return tuple(tag.text for tag in tags.find(text))


def equipment_tag(text: str) -> str:
    """The tag that `text` names, or "" when it names none or several. A safeguard's is `tags.device_tag`.

    >>> equipment_tag("Relief valve PSV-10-01, set at 12 bar")
    'PSV-10-01'
    """
    found = equipment_tags(text)
    return found[0] if len(found) == 1 else ""
