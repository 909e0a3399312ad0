"""Words that stand where content should be, in English and Portuguese."""

import re

from hazop.methods.text import fold

# Most texts have none of these, and are passed over without being folded.
_CLUES = re.compile(r"same|above|previous|ditto|idem|acima|anterior|mesm|igual|see |ver |vide ")
_ENDS = r"(?= ?(?:$|[,;:)+]|\.(?!\d)|(?:but|and|plus|except|mas|e|porem|exceto)\b))"
_NUMBER = r"(?:(?:row|item|cause|linha|causa|cenario) )?\d+(?:\.\d+){2,3}\b"
_POINTER = re.compile(
    rf"\b(?:ditto|idem)\b|\bsame as (?:the )?(?:above|previous|before)(?: (?:row|line|cause|one))?{_ENDS}"
    rf"|^same as (?:the )?(?:above|previous)\b(?![- ]ground)"
    rf"|(?<!such )\b(?:as|as per|see) above{_ENDS}"
    rf"|\b(?:como|conforme|ver|vide|igual|mesm[oa]s?(?: que)?) acima{_ENDS}"
    rf"|\b(?:igual|iguais|mesm[oa]s?) (?:que [oa]|ao?|d[oa])(?: \w+)? (?:anterior|acima){_ENDS}"
    rf"|\b(?:same as|see|igual ao?|ver|vide) {_NUMBER}"
    r"|^(?:same|as before|as previous|[oa] mesm[oa]|igual)\.?$"
)
_DITTO_MARKS = {'"', "''", "“", "”", "〃", "↑", "-do-"}
_NOBODY = re.compile(r"[\W_]*|tb[acd]|n/?a|none|nobody|unassigned|a definir|ninguem|pendente")
_NO_CONSEQUENCE = re.compile(
    r"(?:no|sem|nenhuma?|nao ha)(?: (?:significant|credible|adverse|hazardous|safety|further))*"
    r" (?:consequences?|effects?|hazards?|impacts?|consequencias?|efeitos?|impactos?)"
    r"(?: (?:identified|expected|of (?:interest|concern)|de (?:interesse|seguranca)|identificad[oa]s?"
    r"|relevantes?|significativ[oa]s?))*\.?|none\.?|nenhuma\.?"
)


def points_elsewhere(text: str) -> bool:
    """Whether a text leans on another row, which sorting, filtering or a new row would take away.

    >>> [points_elsewhere(text) for text in ("Same as above", "Idem", "Leak, such as above the bund")]
    [True, True, False]
    """
    if text in _DITTO_MARKS:
        return True
    return _CLUES.search(text.lower()) is not None and any(
        _POINTER.search(fold(line)) for line in text.splitlines()
    )


def names_nobody(owner: str) -> bool:
    return _NOBODY.fullmatch(fold(owner).rstrip(".")) is not None


def says_no_harm(consequence: str) -> bool:
    """Such a row has nothing to rate."""
    return len(consequence) < 70 and _NO_CONSEQUENCE.fullmatch(fold(consequence)) is not None
