"""Comparing text as people do: without regard to case, accents or spacing."""

import re
import unicodedata

_ACCENTS = re.compile("[\u0300-\u036f]")
_TAG = re.compile(r"\b[A-Z]{1,5}-\d+[A-Z]?(?:[-.]\d+[A-Z]?)*\b")
# Standards and integrity levels are numbered as equipment is.
_STANDARDS = {"API", "ASME", "ASTM", "ANSI", "IEC", "IEEE", "ISA", "ISO", "NFPA", "OSHA", "ABNT", "NBR", "NR"}
_STANDARDS |= {"DIN", "EN", "SIL", "STD", "UL"}


def fold(text: str) -> str:
    """
    >>> fold("  Pressão   ALTA ")
    'pressao alta'
    """
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFD", text))
    return " ".join(text.lower().split())


def equipment_tags(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(tag for tag in _TAG.findall(text) if tag.partition("-")[0] not in _STANDARDS))


def equipment_tag(text: str) -> str:
    """The tag that `text` names, or "" when it names none or several.

    >>> equipment_tag("Relief valve PSV-10-01, set at 12 bar")
    'PSV-10-01'
    >>> equipment_tag("Interlock I-07.1.")
    'I-07.1'
    """
    tags = equipment_tags(text)
    return tags[0] if len(tags) == 1 else ""
