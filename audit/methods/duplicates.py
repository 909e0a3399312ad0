"""Finding safeguards that are one thing written twice.

A score of likeness would pair "high level alarm" with "low level alarm", and PSV-101 with PSV-102, and
would compare every pair. So each text is reduced to a signature, and equal signatures make a group.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import NamedTuple

from hazop.methods.text import fold

_ENGLISH_FILLERS = "a an the of on in at for to with by is are existing installed provided"
_PORTUGUESE_FILLERS = "o os as um uma de do da dos das em na nas nos para por com ao existente existentes"
_FILLERS = frozenset([*_ENGLISH_FILLERS.split(), *_PORTUGUESE_FILLERS.split()])
# Relief devices, alarms and switches: such a tag says by itself what the safeguard is.
_DEVICE = re.compile(r"(?:[ptv]{1,2}(?:sv|rv)|pse|[a-z]d?[asz](?:h{1,3}|l{1,3}))-\d.*")
# Testing a device is not the device, and neither is a second one.
_NOT_THE_DEVICE = re.compile(
    r"\b(?:test|inspe|maint|manuten|calibr|proced|train|trein|spare|reserva|second|segund|redundan|bypass)"
)
_TAG = re.compile(
    r"\b(?:([A-Za-z]{1,5})-?|([A-Z]{1,5}|(?i:psv|prv|[fplt][as](?:h+|l+))) )"
    r"(\d+(?: [A-Z]|[A-Za-z])?(?:[-/](?:\d+[A-Za-z]?|[A-Za-z]))*)\b"
)
_TOKEN = re.compile(r"\d+(?:[.,]\d+)?|[^\W\d_]+|[<>≤≥%]|-(?=\d)")
_UNIT_LETTER = re.compile(r"(?<=\w )[A-Z]\b")
_ORIGIN = re.compile(r"\bfrom (?:the )?(\w+)")
_SHORTEST_MISSPELT = 6
_LONGEST_WORD = 30


class Wording(NamedTuple):
    """`marks` tell one item of plant from another: numbers, letters and where a flow comes from."""

    tags: tuple[str, ...]
    marks: tuple[str, ...]
    words: frozenset[str]
    is_device: bool


def near_duplicates(safeguards: Mapping[int, tuple[str, str]]) -> list[list[int]]:
    """Groups of ids, from each safeguard's text and tag.

    >>> near_duplicates({1: ("Relief valve PSV-101", ""), 2: ("PSV 101", ""), 3: ("PSV-102", "")})
    [[1, 2]]
    """
    wordings = {number: _read(text, tag) for number, (text, tag) in safeguards.items()}
    spelling = _spellings(word for wording in wordings.values() for word in wording.words)
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for number, (tags, marks, words, is_device) in wordings.items():
        if is_device:
            groups[tags].append(number)
        elif tags or words:
            groups[tags, marks, frozenset(spelling.get(word, word) for word in words)].append(number)
    return [group for group in groups.values() if len(group) > 1]


def _read(text: str, tag: str) -> Wording:
    tags = list(dict.fromkeys([*_tags(text), *(_tags(tag.upper()) or filter(None, [fold(tag)]))]))
    rest = _TAG.sub(" ", text)
    letters = [] if rest.isupper() and not re.search(r" [A-Z]\W*$", rest) else _UNIT_LETTER.findall(rest)
    rest = fold(rest)
    tokens = _TOKEN.findall(rest)
    marks = [token.replace(",", ".") for token in tokens if not token.isalpha()]
    marks += _ORIGIN.findall(rest)
    words = frozenset(_singular(token) for token in tokens if token.isalpha() and token not in _FILLERS)
    is_device = len(tags) == 1 and bool(_DEVICE.fullmatch(tags[0])) and not _NOT_THE_DEVICE.search(rest)
    return Wording(tuple(tags), (*marks, *letters), words, is_device)


def _tags(text: str) -> list[str]:
    return [
        f"{joined or spaced}-{number}".lower().replace(" ", "")
        for joined, spaced, number in _TAG.findall(text)
    ]


def _singular(word: str) -> str:
    return word[:-1] if len(word) > 4 and word.endswith("s") and not word.endswith("ss") else word


def _spellings(words: Iterable[str]) -> dict[str, str]:
    """From each word to the commonest of its spellings."""
    counts = Counter(words)
    commonest: dict[str, str] = {}
    for word in counts:
        for slip in _slips(word):
            if slip in counts:
                worse, better = sorted((word, slip), key=lambda each: (counts[each], len(each), each))
                commonest[worse] = better
    for word, better in commonest.items():
        while better in commonest:
            better = commonest[better]
        commonest[word] = better
    return commonest


def _slips(word: str) -> Iterator[str]:
    """A letter left out, or two swapped. Another letter, or another first one, makes another word.

    Heater and header, butane and butene, ethane and methane all stay apart.
    """
    if _SHORTEST_MISSPELT <= len(word) <= _LONGEST_WORD:
        for index in range(1, len(word)):
            if len(word) > _SHORTEST_MISSPELT:
                yield word[:index] + word[index + 1 :]
            if word[index] != word[index + 1 : index + 2] != "":
                yield word[:index] + word[index + 1] + word[index] + word[index + 2 :]
