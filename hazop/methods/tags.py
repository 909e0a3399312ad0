"""The one grammar of equipment tags, behind independence, duplicates, devices, search and drawings.

>>> [str(tag) for tag in find("lt 101 or 21LT–102A/B fails at 150 °C")]
['LT-101', '21LT-102A', '21LT-102B']
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from hazop.methods import tag_vocabulary as words

MOST_PATTERN = 200
_MOST_MASKS, _MOST_OPTIONAL_PARTS = 8, 4
# One character for another, so that positions hold: dashes, odd or unseen spaces, and full-width forms.
_PLAIN = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
    | dict.fromkeys("‐‑‒–—―−_\u00ad", "-")
    | dict.fromkeys("\t\u00a0\u202f\u2009\u200b\u200c\u200d\u2060\u3000\ufeff", " ")
)
_NUMBER = r"\d{1,8}(?:[-.]\d{1,6}(?![a-z]{3}|oo\d)){0,4}"
# 21LT-101, U21-LT-101 or K21-LT-101. In V300-PSV-301 the first part is a vessel.
_PREFIX = r"\d{1,5}|u\d{1,4}|(?:a\d{1,3}|[a-z]\d\d)(?=-[a-z]{2,6}-\d)"
_TAG = re.compile(
    rf"(?<![^\W_])(?:(?P<prefix>{_PREFIX})-?)?"
    r"(?P<others>(?:[a-z]{2,5}/){0,3})(?P<letters>[a-z]{1,6})"
    r"(?:(?P<gap> {0,2}-\s{0,2}|(?:[./\n]| ?#|  )(?=\d{3})| |)"
    rf"|(?P<wide>[- ])(?P<series>(?-i:[A-Z]))(?=\d{{3}}))(?P<number>{_NUMBER})"
    r"(?P<suffix>[a-z]{1,2}\d?|-[a-z]| (?-i:[A-F](?! [A-Z]{2})))?"
    r"(?P<more>(?:(?: ?/ ?|&)(?:[a-z]|\d{1,8}[a-z]?)(?![^\W_]|-\d)){0,20})(?![^\W_])",
    re.IGNORECASE,
)
# What may follow a tag in a list that does not repeat its letters, and the end of a range.
_NEXT_ITEM = re.compile(
    r"(?:,? (?:and|or|e|ou|&) |, ?)(?:-?(?P<number>\d{1,8})(?P<suffix>[A-Z])?|(?P<letter>(?-i:[B-H])))"
    r"(?![^\W_]|[-.,]\d)",
    re.IGNORECASE,
)
_RANGE_END = re.compile(
    r"(?: (?:to|through|a|ao|até) | ?(?:…|\.{2,3}|~) ?)(?:(?P<letters>[a-z]{1,6})[- ]?)?(?P<number>\d{1,8})"
    r"(?![^\W_]|[-.,]\d)",
    re.IGNORECASE,
)
_A_WORD = re.compile(r" (?!(?:and|or|e|ou)\b)[^\W\d]")
# How far apart the numbers of one list can be. "LT-101 and 200 litres" is no list.
_LONGEST_RUN = 20
_PART = re.compile(r"(\d*)([A-Z]?)")
_BETWEEN_ITEMS = re.compile(r"[,;+\n]")
_ONLY_JOINS = re.compile(r"[\s,/&+]*(?:(?:and|or|e|ou)\s+)?", re.IGNORECASE)


@dataclass(frozen=True)
class Tag:
    """A name that the grammar cannot take apart, such as "North flare", has only `letters`."""

    prefix: str
    letters: str
    number: str
    suffix: str = ""
    # As a person would write it.
    text: str = field(default="", compare=False)

    def __str__(self) -> str:
        return self.text

    @property
    def key(self) -> str:
        """Equal for every spelling of one item."""
        return f"{self.prefix}{self.letters}{self.number}{self.suffix}"

    @property
    def unit(self) -> str:
        """The number in its prefix, since U21-LT-101 is also written 21LT-101."""
        return self.prefix if self.prefix.isdecimal() else self.prefix[1:]

    @cached_property
    def stem(self) -> str:
        """Equal for all that may be the same item, so it serves as an index."""
        return self.letters + self.number.lstrip("0")

    @property
    def is_instrument(self) -> bool:
        return bool(self.number and (self.number[0].isalpha() or words.INSTRUMENT.fullmatch(self.letters)))

    def may_be(self, other: "Tag") -> bool:
        """The same item, or one of the two leaves out the unit's prefix, the suffix or leading zeros."""
        pairs = ((self.unit, other.unit), (self.suffix, other.suffix))
        return self.stem == other.stem and all(a == b or not a or not b for a, b in pairs)


class Mention(NamedTuple):
    """`text[start:end]` names these tags: several, where it is a list such as LT-101A/B."""

    start: int
    end: int
    tags: tuple[Tag, ...]


@lru_cache(maxsize=64)
def grammar(pattern: str) -> re.Pattern[str] | None:
    """A plant's own pattern: @ is a letter, # a digit, and ? makes the one before optional.

    It is a mask and not a regular expression, so that matching it takes linear time. Raises ValueError.
    """
    masks = [mask.strip() for mask in pattern.translate(_PLAIN).split(",") if mask.strip()]
    if len(pattern) > MOST_PATTERN or len(masks) > _MOST_MASKS:
        raise ValueError(pattern)
    either = "|".join(map(_expression, masks))
    return re.compile(rf"(?<![^\W_])(?:{either})(?![^\W_])", re.IGNORECASE) if masks else None


def _expression(mask: str) -> str:
    bare = re.sub(r"[-./ =]", "", mask)
    if not re.fullmatch(r"(?:[@#A-Za-z0-9]\??)+", bare) or not re.search(r"#(?!\?)", bare):
        raise ValueError(mask)
    parts, optional = [], 0
    for symbol, run in groupby(re.findall(r"[@#A-Za-z0-9]\??", bare), key=lambda each: each[0]):
        needed = [len(each) == 1 for each in run]
        optional += not all(needed)
        matched = {"@": "[a-z]", "#": r"\d"}.get(symbol, symbol)
        parts.append(f"{matched}{{{sum(needed)},{len(needed)}}}")
    if optional > _MOST_OPTIONAL_PARTS:
        raise ValueError(mask)
    # A space parts two runs only where the mask has one, or "at 150" would fit "@@###".
    return ("[-./ ]?+" if " " in mask else "[-./]?+").join(parts)


@lru_cache(maxsize=16_384)
def mentions(text: str, pattern: str = "") -> tuple[Mention, ...]:
    """In order. `pattern` is the study's `tag_pattern`: what fits it is a tag, whatever it looks like."""
    text = text.translate(_PLAIN)
    own = grammar(pattern)
    found = []
    for match in own.finditer(text) if own else ():
        whole = _TAG.match(text, match.start())
        fits = whole and whole.end() >= match.end()
        found.append(_mention(whole) if whole and fits else Mention(*match.span(), (_name(key(match[0])),)))
    found = [each for last, each in pairwise([Mention(0, 0, ()), *found]) if each.start >= last.end]
    edges = [0, *(edge for each in found for edge in (each.start, each.end)), len(text)]
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        found += _usual_mentions(text, start, end)
    return tuple(sorted(found, key=lambda each: each.start))


def _usual_mentions(text: str, start: int, end: int) -> Iterator[Mention]:
    while match := _TAG.search(text, start, end):
        others = match["others"].upper().split("/")[:-1]
        if not all(map(words.INSTRUMENT.fullmatch, others)):
            start = match.end("others")
        elif _is_tag(match):
            mention = _continued(_mention(match), text, end)
            yield mention
            start = mention.end
        else:
            # In "on P4711" the tag starts inside what was matched, and so it does in "at 21-LT-101".
            start = match.end("letters")


def _continued(mention: Mention, text: str, end: int) -> Mention:
    """With the rest of "LT-100, 101 and 102", "LT-101A and B" or "LT-100 to LT-103"."""
    while len(mention.tags) < _LONGEST_RUN:
        last, more = mention.tags[-1], []
        if match := _NEXT_ITEM.match(text, mention.end, end):
            more = _next_item(last, match)
        # "From XV-1 to XV-9" is a length of pipe.
        if not more and not words.FROM.search(text, max(0, mention.start - 12), mention.start):
            match = _RANGE_END.match(text, mention.end, end)
            more = _range(last, match) if match else []
        if not (match and more):
            break
        mention = Mention(mention.start, match.end(), tuple(dict.fromkeys((*mention.tags, *more))))
    return mention


def _next_item(last: Tag, match: re.Match[str]) -> list[Tag]:
    if match["letter"]:
        return [_sibling(last, last.number, match["letter"])] if last.suffix else []
    # A short number before a word counts things, as in "PSV-1 and 2 alarms".
    counts = len(match["number"]) < 3 and _A_WORD.match(match.string, match.end())
    if counts or _step(last, match) is None:
        return []
    return [_sibling(last, match["number"], match["suffix"] or "")]


def _range(first: Tag, match: re.Match[str]) -> list[Tag]:
    alike = (match["letters"] or first.letters).upper() == first.letters
    if not (alike and first.is_instrument and not first.suffix):
        return []
    steps = range(1, (_step(first, match) or 0) + 1)
    return [_sibling(first, f"{int(first.number) + step:0{len(first.number)}}", "") for step in steps]


def _step(tag: Tag, match: re.Match[str]) -> int | None:
    """From the tag's number to the one matched, if that can be its neighbour and not a quantity."""
    whole = tag.number.isdecimal() and tag.text.endswith(f"-{tag.number}{tag.suffix}")
    if not whole or words.UNIT.match(match.string, match.end("number")):
        return None
    step = int(match["number"]) - int(tag.number)
    return step if abs(step) <= _LONGEST_RUN else None


def _sibling(tag: Tag, number: str, suffix: str) -> Tag:
    suffix = suffix.upper()
    return Tag(tag.prefix, tag.letters, number, suffix, _written(tag.prefix, tag.letters, number + suffix))


def _written(prefix: str, letters: str, rest: str) -> str:
    return f"{prefix}{'-' if prefix[:1].isalpha() else ''}{letters}-{rest}"


def _is_tag(match: re.Match[str]) -> bool:
    typed, text = match["letters"], match.string
    letters, digits, gap = typed.upper(), len(match["number"]), match["wide"] or match["gap"]
    instrument = bool(words.INSTRUMENT.fullmatch(letters))
    known = instrument or letters in words.EQUIPMENT
    if letters in words.NOT_TAGS:
        return False
    if match["series"]:
        # A loop is often numbered in the series of its variable, as in YS Y0008.
        in_its_series = letters[0] == match["series"] and 1 < len(letters) <= 3
        return (instrument or in_its_series) and typed.isupper() and letters not in words.ORDINARY
    if gap == "-":
        return known or typed.isupper() or (len(letters) <= 3 and digits >= 3)
    if words.UNIT.match(text, match.end("number")) and gap:
        return False
    if not gap:
        if typed.isupper():
            return (known or digits >= 3) and not words.FORMULA.fullmatch(match[0])
        return known and (digits >= 3 or (instrument and letters not in words.ORDINARY))
    if letters in words.ORDINARY or len(letters) == 1:
        shouting = words.SHOUTED.search(text, max(0, match.start() - 12), match.start())
        return typed.isupper() and known and digits >= 3 and not shouting
    return known or (typed.isupper() and len(letters) == 2 and digits >= 3)


def _mention(match: re.Match[str]) -> Mention:
    prefix, number = (match["prefix"] or "").upper(), ((match["series"] or "") + match["number"]).upper()
    items = [(number, (match["suffix"] or "").strip("- ").upper())]
    for digits, suffix in (each for each in _PART.findall(match["more"].upper()) if any(each)):
        # XV-101/2 is XV-101 and XV-102.
        last = re.split(r"\D", number)[-1]
        items.append((number[: len(number) - min(len(digits), len(last))] + digits, suffix))
    tags = (
        Tag(prefix, letters, re.sub(r"[-.]", "", number), suffix, _written(prefix, letters, number + suffix))
        for letters in (match["others"] + match["letters"]).upper().split("/")
        for number, suffix in items
    )
    return Mention(*match.span(), tuple(dict.fromkeys(tags)))


def _name(text: str) -> Tag:
    letters = "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text))).upper()
    return Tag("", letters, "", "", text.strip())


def find(text: str, pattern: str = "") -> tuple[Tag, ...]:
    """The tags in running text, each once, with lists expanded."""
    return tuple(dict.fromkeys(tag for each in mentions(text, pattern) for tag in each.tags))


@lru_cache(maxsize=16_384)
def listed(text: str, pattern: str = "") -> tuple[Tag, ...]:
    """The items of a field that holds nothing but tags. What does not look like one is kept as a name.

    >>> [str(tag) for tag in listed("xv-1 and xv-2, PT-1A PT-1B; Main PLC")]
    ['XV-1', 'XV-2', 'PT-1A', 'PT-1B', 'Main PLC']
    """
    found: list[Tag] = []
    for part in _BETWEEN_ITEMS.split(text):
        whole = _TAG.fullmatch(part.translate(_PLAIN).strip().upper())
        tags = _mention(whole).tags if whole else find(part, pattern) or find(part.upper(), pattern)
        if not tags and found and found[-1].suffix and re.fullmatch(r"\s*[A-Za-z]\s*", part):
            tags = listed(found[-1].text[: -len(found[-1].suffix)] + part.strip())
        elif not tags and found and found[-1].number and re.fullmatch(r"\s*\d{1,8}[A-Za-z]?\s*", part):
            tags = listed(_written(found[-1].prefix, found[-1].letters, part.strip()))
        found += tags or [_name(part)]
    return tuple(dict.fromkeys(tag for tag in found if tag.key))


def key(text: str) -> str:
    """Of one tag or name, however it is spelt.

    >>> key("lt 101"), key("LT–101")
    ('LT101', 'LT101')
    """
    return _name(text).key


def same(one: str, other: str) -> bool:
    return key(one) == key(other) != ""


def may_be_same(one: str, other: str, pattern: str = "") -> bool:
    """Errs to the safe side: it may withhold credit, but must never merge two records."""
    return bool(shared(listed(one, pattern), listed(other, pattern)))


def shared(tags: Iterable[Tag], others: Iterable[Tag]) -> list[Tag]:
    """Those of `tags` that may be one of `others`."""
    others = tuple(others)
    return [tag for tag in tags if any(map(tag.may_be, others))]


def _acting(text: str, pattern: str) -> Iterator[Mention]:
    previous, acts = None, False
    for each in mentions(text, pattern):
        if not (previous and _ONLY_JOINS.fullmatch(text, previous.end, each.start) and not acts):
            acts = _acts(each.tags[0], words.plain(text[max(0, each.start - 60) : each.start]))
        elif each.tags[0].is_instrument and not previous.tags[0].is_instrument:
            acts = True
        if acts:
            yield each
        previous = each


def _acts(tag: Tag, before: str) -> bool:
    if words.BESIDE.search(before) or words.GUARDS.search(before):
        return False
    if tag.is_instrument or words.DEVICE.search(before):
        return True
    return tag.letters not in words.VESSELS and not words.OBJECT.search(before)


def acting(text: str, pattern: str = "") -> tuple[Tag, ...]:
    """The devices that act in a safeguard's text, without what they protect or stand beside."""
    return tuple(dict.fromkeys(tag for each in _acting(text, pattern) for tag in each.tags))


def relied_on(text: str, pattern: str = "") -> tuple[Tag, ...]:
    """What a safeguard needs in order to work: the devices that act, and every instrument it names.

    A tag that only the plant's pattern knows may be an instrument. A control valve that it merely stands
    beside, or is sized for, is what it protects against.
    """
    acts = acting(text, pattern)
    needed = (
        tag
        for each in mentions(text, pattern)
        for tag in each.tags
        if (tag.is_instrument or not tag.number or tag in acts) and not _guarded_against(tag, text, each)
    )
    return tuple(dict.fromkeys(needed))


def _guarded_against(tag: Tag, text: str, mention: Mention) -> bool:
    before = text[max(0, mention.start - 60) : mention.start]
    return bool(words.CONTROL_VALVE.fullmatch(tag.letters) and words.GUARDS.search(words.plain(before)))


def device_tag(text: str, pattern: str = "") -> str:
    """A safeguard's own tag: the first device that acts, or the list that it heads.

    >>> [device_tag(t) for t in ("Relief valve PSV-300 on V-300", "Dike around TK-101", "XV-1 and XV-2")]
    ['PSV-300', '', 'XV-1, XV-2']
    """
    found: list[Mention] = []
    for each in _acting(text, pattern):
        alike = found and each.tags[0].letters == found[0].tags[0].letters
        if found and not (alike and _ONLY_JOINS.fullmatch(text, found[-1].end, each.start)):
            break
        found.append(each)
    return ", ".join(dict.fromkeys(tag.text for each in found for tag in each.tags))
