"""Finding safeguards that are one thing written twice.

A score of likeness would pair "high level alarm" with "low level alarm", and PSV-101 with PSV-102, and
would compare every pair. So each text is reduced to a signature, and equal signatures make a group.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import NamedTuple

from hazop.methods import tags as grammar
from hazop.methods.text import fold

_ENGLISH_FILLERS = "a an the of on in at for to with by is are existing installed provided"
_PORTUGUESE_FILLERS = "o os as um uma de do da dos das em na nas nos para por com ao existente existentes"
_FILLERS = frozenset([*_ENGLISH_FILLERS.split(), *_PORTUGUESE_FILLERS.split()])
# Relief devices, alarms and switches: such a tag says by itself what the safeguard is.
_DEVICE = re.compile(r"[PTV]{1,2}(?:SV|RV)|PSE|SIF|[A-Z]D?[ASZ](?:H{1,3}|L{1,3})")
# Testing a device is not the device, and neither is a second one.
_NOT_THE_DEVICE = re.compile(
    r"\b(?:test|inspe|maint|manuten|calibr|proced|train|trein|spare|reserva|second|segund|redundan|bypass)"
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
    # Whether its tag says by itself what it is.
    is_device: bool
    # The device that heads it, and every one that acts in it.
    device: frozenset[str] = frozenset()
    acting: frozenset[str] = frozenset()


def near_duplicates(safeguards: Mapping[int, tuple[str, str]], pattern: str = "") -> list[list[int]]:
    """Groups of ids, from each safeguard's text and tag.

    >>> near_duplicates({1: ("Relief valve PSV-101", ""), 2: ("PSV 101", ""), 3: ("PSV-102", "")})
    [[1, 2]]
    """
    wordings = {number: _read(text, tag, pattern) for number, (text, tag) in safeguards.items()}
    spelling = _spellings(word for wording in wordings.values() for word in wording.words)
    groups: dict[Hashable, list[int]] = defaultdict(list)
    bare = []
    for number, each in wordings.items():
        if each.is_device:
            signature: Hashable = each.acting
        elif each.tags or each.words:
            signature = each.tags, each.marks, frozenset(spelling.get(word, word) for word in each.words)
        else:
            continue
        groups[signature].append(number)
        if each.device and not (each.words or each.marks):
            bare.append(signature)
    by_device = defaultdict(list)
    for signature, group in groups.items():
        by_device[wordings[group[0]].device].append(signature)
    # A tag by itself is the one safeguard that its device heads. With two, it could be either.
    for signature in dict.fromkeys(bare):
        others = [each for each in by_device[wordings[groups[signature][0]].device] if each != signature]
        if len(others) == 1 and others[0] not in bare:
            groups[others[0]] = sorted(groups[others[0]] + groups.pop(signature))
    return [group for group in groups.values() if len(group) > 1]


def _read(text: str, tag: str, pattern: str) -> Wording:
    named, acting = grammar.find(text, pattern), grammar.acting(text, pattern)
    # The text knows better than the field whether a tag acts, or is only what it stands beside.
    own = [each for each in grammar.listed(tag, pattern) if each not in named or each in acting]
    rest = text
    for mention in reversed(grammar.mentions(text, pattern)):
        rest = f"{rest[: mention.start]} {rest[mention.end :]}"
    letters = [] if rest.isupper() and not re.search(r" [A-Z]\W*$", rest) else _UNIT_LETTER.findall(rest)
    rest = fold(rest)
    tokens = _TOKEN.findall(rest)
    marks = [token.replace(",", ".") for token in tokens if not token.isalpha()]
    marks += _ORIGIN.findall(rest)
    words = frozenset(_singular(token) for token in tokens if token.isalpha() and token not in _FILLERS)
    device = (
        ()
        if _NOT_THE_DEVICE.search(rest)
        else own or grammar.listed(grammar.device_tag(text, pattern), pattern)
    )
    is_device = bool(device) and all(_DEVICE.fullmatch(each.letters) for each in device)
    return Wording(
        tuple(dict.fromkeys(each.key for each in (*named, *own))),
        (*marks, *letters),
        words,
        is_device,
        frozenset(each.key for each in device),
        frozenset(each.key for each in (*own, *acting)),
    )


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
