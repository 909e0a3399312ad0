"""Reading what someone typed: the words and tags of a search, and the tags to take out of service."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from hazop.methods import tags
from hazop.methods.tags import Tag
from hazop.methods.text import fold

# PostgreSQL takes at most 1 MB of words for one entry.
_LONGEST_WORD, _MOST_WORDS = 30, 8000
_MOST_ASKED = 12
_WORD = re.compile(r"[^\W_]+")
# Not before a lone letter, which continues a list: "LT-101A, B".
_BETWEEN_ITEMS = re.compile(r"[,;+\n](?!\s*[A-Za-z]\s*(?:[,;+\n]|$))")
_JOIN = r"(?:[\W_]|\b(?:and|or|e|ou)\b)+"
_JOINS = re.compile(rf"^{_JOIN}|{_JOIN}$", re.IGNORECASE)


class Reading(NamedTuple):
    """One way to take a search. A hit has every word, and for each list one tag that may be the same."""

    words: tuple[str, ...]
    tags: tuple[tuple[Tag, ...], ...] = ()
    # If given, the cause has a tag with these letters.
    cause_letters: str = ""


def words_of(text: str) -> list[str]:
    """
    >>> words_of("Pressão ALTA, pressao; P-101")
    ['pressao', 'alta', 'p', '101']
    """
    return list(dict.fromkeys(word[:_LONGEST_WORD] for word in _WORD.findall(fold(text))))[:_MOST_WORDS]


def is_a_beginning(word: str) -> bool:
    """Whether it also finds longer words: "pump" finds "pumps", but "101" does not find "1010"."""
    return len(word) >= 3 and not word[-1].isdigit()


def readings(query: str, patterns: Iterable[str] = ()) -> list[Reading]:
    """Under each study's tag pattern. "at 150" may be words, or the analyser AT-150, so it finds both."""
    found = []
    for pattern in dict.fromkeys(("", *patterns)):
        found.append(_reading(query, pattern))
        if not found[-1].tags:
            found.append(_reading(query.upper(), pattern))
        whole = tags.listed(query, pattern)
        if len(whole) == 1 and whole[0].key == tags.key(query):
            found.append(Reading((), (whole,)))
    return [each for each in dict.fromkeys(found) if each.words or each.tags]


def _reading(query: str, pattern: str) -> Reading:
    named = tags.mentions(query, pattern)
    around = " ".join(_JOINS.sub("", each) for each in _around(query, named)) if named else query
    return Reading(tuple(words_of(around)[:_MOST_ASKED]), tuple(each.tags for each in named[:_MOST_ASKED]))


def _around(text: str, named: Iterable[tags.Mention]) -> Iterator[str]:
    edges = [0, *(edge for each in named for edge in (each.start, each.end)), len(text)]
    return (text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))


def items_of(texts: Iterable[str]) -> list[str]:
    """
    >>> items_of(["psv 101; LT-101A, B", " ", "PSV-101"])
    ['psv 101', 'LT-101A, B']
    """
    items: dict[tuple[str, ...], str] = {}
    for item in (" ".join(each.split()) for text in texts for each in _BETWEEN_ITEMS.split(text)):
        items.setdefault(tuple(tag.key for tag in tags_of(item)), item)
    return [item for keys, item in items.items() if keys]


def tags_of(item: str, pattern: str = "") -> tuple[Tag, ...]:
    """Nothing that was typed is passed over: what stands beside a tag is a tag or a name too.

    >>> [str(tag) for tag in tags_of("lt 101 and zq9")]
    ['LT-101', 'ZQ-9']
    """
    found, upper = tags.listed(item, pattern), item.upper()
    named = tags.mentions(upper, pattern)
    rest = (_JOINS.sub("", each) for each in _around(upper, named)) if named else ()
    beside = (tag for text in rest if len(text) > 1 for tag in tags.listed(text, pattern))
    also = (tag for each in named for tag in each.tags if not tags.shared([tag], found))
    return tuple(dict.fromkeys((*found, *also, *beside)))
