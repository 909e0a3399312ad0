"""What people write in cells in place of content: "as above", "none", "no credible cause", "see 1.2"."""

import re
from typing import cast

from hazop.methods.text import fold
from importing.cells.sheet import is_error
from importing.languages import alternatives, pattern, spellings
from importing.reading.study import Status

_REFERENCE = re.compile(
    rf"\(?{alternatives('see')}:? ?(?:{alternatives('referred')} ?){{0,2}}"
    r"((?:[a-z]{1,4}[-. ]?)?\d{1,5}(?:[.-]\d{1,4}){0,4}[a-z]?)(?: above| below)?[.)]{0,2}"
)
_DITTO_AND_MORE = re.compile(rf"{alternatives('ditto')}[,.]? {alternatives('plus')}:? +", re.IGNORECASE)
_LONGEST_PHRASE = 60


def is_ditto(text: str) -> bool:
    return (
        len(text) < 25
        and not text[-1:].isdigit()
        and pattern("ditto").fullmatch(fold(text).strip("(). ")) is not None
    )


def after_ditto(text: str) -> str | None:
    """
    >>> after_ditto("As above, plus a bund"), after_ditto("Idem"), after_ditto("As built")
    ('a bund', '', None)
    """
    if parts := _DITTO_AND_MORE.match(text):
        return text[parts.end() :]
    return "" if is_ditto(text) else None


def is_nothing(text: str) -> bool:
    return (
        len(text) < _LONGEST_PHRASE
        and not text[-1:].isdigit()
        and pattern("nothing").fullmatch(fold(text).rstrip(".")) is not None
    )


def is_broken(text: str) -> bool:
    """An error, or a formula in place of its value."""
    return is_error(text) or (text[:1] == "=" and len(text) > 1)


def is_pending(text: str) -> bool:
    return pattern("pending").fullmatch(fold(text).rstrip(".")) is not None


def closes_deviation(text: str) -> bool:
    return pattern("no_cause").match(fold(text[:_LONGEST_PHRASE])) is not None


def gives_a_reason(text: str) -> bool:
    """Whether a text that closes a deviation says more than that."""
    return re.sub(r"identifi\w+|\W", "", pattern("no_cause").sub("", fold(text))) != ""


def number_referred_to(text: str) -> str:
    """
    >>> number_referred_to("See node 2.1."), number_referred_to("See the P&ID")
    ('2.1', '')
    """
    match = _REFERENCE.fullmatch(fold(text)) if len(text) < _LONGEST_PHRASE else None
    return match[1] if match else ""


def status_of(text: str) -> Status | None:
    return cast(Status | None, spellings("statuses").get(fold(re.sub("[_.-]", " ", text))))


def answer_of(text: str) -> bool | None:
    answer = spellings("answers").get(fold(text))
    return None if answer is None else answer == "yes"


def category_of(text: str) -> str | None:
    return spellings("categories").get(fold(text)) or spellings("initials").get(fold(text))


def category_named(text: str) -> str:
    """For what is surely a category: the known one that it mentions, or else one of its own.

    >>> category_named("Harm to the environment"), category_named("Legal / permits")
    ('environment', 'legal_permits')
    """
    words = re.findall("[a-z]+", fold(text))
    known = (spellings("categories").get(word) for word in words if len(word) > 2)
    return category_of(text) or next(filter(None, known), "_".join(words)[:30])
