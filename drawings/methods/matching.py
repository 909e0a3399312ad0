"""Finding a drawing's tags in what a team wrote, and the likely slips."""

import re
from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Iterator, Mapping

from hazop.methods import tag_vocabulary, tags
from hazop.methods.tags import Tag

_WORD = re.compile(r"[^\W_]+")
_HAS_DIGIT = re.compile(r"\d")
_IN_A_SERIES = re.compile(r"([A-Z]{2,6})[- ]([A-Z]{2}\d{2,6})")
_LETTERS_BEFORE = re.compile(r"\b([A-Za-z]{2,6})[- ]$")
_MOST_NEAR = 3


def one_tag(text: str, pattern: str = "") -> Tag:
    """Of a record that holds one tag. What the grammar would read as another is kept as a name."""
    found, key = tags.listed(text, pattern), tags.key(text)
    if len(found) == 1 and found[0].key == key:
        return found[0]
    return in_a_series(text) or Tag("", key, "", "", text)


def in_a_series(text: str) -> Tag | None:
    """An instrument such as PI AN133, which the grammar would read as AN-133."""
    parts = _IN_A_SERIES.fullmatch(text.strip())
    return parts and Tag("", parts[1], parts[2], "", f"{parts[1]}-{parts[2]}")


def named_in(text: str, pattern: str, drawn: Mapping[str, Tag]) -> list[Tag]:
    """Also those that only a drawing shows to be tags.

    >>> [str(tag) for tag in named_in("ka002 or LT 7 floods", "", {"KA002": one_tag("KA-002")})]
    ['LT-7', 'KA-002']
    """
    if not _HAS_DIGIT.search(text):
        return []
    mentions = tags.mentions(text, pattern)
    found = []
    for each in mentions:
        before = _LETTERS_BEFORE.search(text, max(each.start - 8, 0), each.start) if drawn else None
        found += [drawn.get(before[1].upper() + tag.key, tag) if before else tag for tag in each.tags]
    edges = [0, *(edge for each in mentions for edge in (each.start, each.end)), len(text)]
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        if drawn and _HAS_DIGIT.search(text, start, end):
            found += (drawn[key] for key in _keys(text[start:end].upper(), drawn))
    return found


def _keys(text: str, known: Container[str]) -> Iterator[str]:
    words = _WORD.findall(text)
    for index, word in enumerate(words):
        # "A 100" and "at 150" are words.
        most = 1 if word in tag_vocabulary.ORDINARY or len(word) == 1 else 3
        joined = ("".join(words[index : index + count]) for count in range(most, 0, -1))
        if key := next((each for each in joined if each in known and not each.isalpha()), None):
            yield key


class NearMisses:
    """Tags that differ by a unit's prefix, a suffix, one character, or two that changed places."""

    def __init__(self, known: Iterable[Tag]) -> None:
        self._index: dict[str, list[Tag]] = defaultdict(list)
        for tag in known:
            for each in _shortened(tag):
                self._index[each].append(tag)

    def of(self, tag: Tag, unlikely: Collection[str] = ()) -> list[Tag]:
        """The likeliest first. `unlikely` has the keys of those that are spelt right somewhere.

        >>> NearMisses(tags.listed("LT-110, LT-202, PT-101")).of(one_tag("LT-101"))[0].text
        'LT-110'
        """
        near = {other for each in _shortened(tag) for other in self._index.get(each, ()) if other != tag}
        ranked = (
            (distance > 0, other.key in unlikely, distance, other.key, other)
            for other in near
            if (distance := _distance(tag, other)) is not None
        )
        return [each[-1] for each in sorted(ranked, key=lambda each: each[:-1])[:_MOST_NEAR]]


def _shortened(tag: Tag) -> set[str]:
    key = tag.key
    return {key, tag.stem, *(key[:index] + key[index + 1 :] for index in range(len(key)))}


def _distance(tag: Tag, other: Tag) -> int | None:
    one, two = tag.key, other.key
    if tag.may_be(other):
        return 0
    if len(one) != len(two):
        short, long = sorted((one, two), key=len)
        return 2 if any(long[:at] + long[at + 1 :] == short for at in range(len(long))) else None
    wrong = [at for at in range(len(one)) if one[at] != two[at]]
    if len(wrong) == 2 and wrong[1] == wrong[0] + 1 and sorted(one) == sorted(two):
        return 1
    return 3 if len(wrong) == 1 else None
