"""Whether a cell is the rest of the sentence above it, as when pages have been turned into sheets."""

from hazop.methods.text import fold
from importing.languages import word_set


def may_go_on(start: str, rest: str) -> bool:
    return rest.split()[0].islower() and start[:1].isupper() and not start.endswith(".")


def is_unfinished(start: str, rest: str) -> bool:
    """
    >>> is_unfinished("Overflow of the", "day tank"), is_unfinished("Overflow", "pump trips")
    (True, False)
    """
    words = (*fold(start).split()[-1:], fold(rest).partition(" ")[0])
    return any(word in word_set("joining") or word.endswith((",", "-")) for word in words)
