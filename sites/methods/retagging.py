"""Replacing tags in a text, as from one train of a plant to another.

>>> Retagger({"*A": "*B", "Train A": "Train B"}).text("Train A: p-101a trips, and XV-7 shuts")
'Train B: P-101B trips, and XV-7 shuts'
"""

import re
from collections.abc import Mapping

from hazop.methods import tags

MOST_STARS = 3


class Retagger:
    """A rule is a tag in any spelling, a pattern of tags with `*`, or plain words. All apply at once.

    `seen` gathers what became of each tag that was met. Raises ValueError, with the rule that is wrong.
    """

    def __init__(self, rules: Mapping[str, str], pattern: str = "") -> None:
        self.pattern = pattern
        self.seen: dict[str, str] = {}
        self._tags: dict[str, str] = {}
        self._patterns: list[tuple[re.Pattern[str], str]] = []
        self._words: dict[str, str] = {}
        for old, new in rules.items():
            self._add(old.strip(), new.strip())
        either = "|".join(f"({re.escape(each)})" for each in sorted(self._words, key=len, reverse=True))
        self._any_words = re.compile(rf"(?<!\w)(?:{either})(?!\w)", re.IGNORECASE) if either else None

    def _add(self, old: str, new: str) -> None:
        if not old or not new or old.count("*") != new.count("*") or old.count("*") > MOST_STARS:
            raise ValueError(old)
        if "*" in old:
            self._patterns.append(
                (re.compile("(.*?)".join(map(re.escape, old.split("*"))), re.IGNORECASE), new)
            )
            return
        olds, news = tags.listed(old, self.pattern), tags.listed(new, self.pattern)
        whole = tags.mentions(old.upper(), self.pattern)
        if whole and (whole[0].start, whole[-1].end) == (0, len(old)):
            if len(olds) > 1 and len(olds) != len(news):
                raise ValueError(old)
            targets = map(str, news) if len(olds) > 1 else [new]
            self._tags |= dict(zip((tag.key for tag in olds), targets, strict=True))
        # Also for a tag: running text may spell it in a way that only its owner would know.
        self._words[old] = new

    def text(self, text: str) -> str:
        parts, end = [], 0
        for mention in tags.mentions(text, self.pattern):
            renamed = [self._renamed(tag) for tag in mention.tags]
            # P-101A/B names both trains already.
            if len(set(map(tags.key, renamed))) < len(renamed):
                renamed = list(map(str, mention.tags))
            is_same = renamed == list(map(str, mention.tags))
            self.seen |= {
                old: new
                for old, new in zip(map(str, mention.tags), renamed, strict=True)
                if new != old or old not in self.seen
            }
            parts.append(self._in_words(text[end : mention.start]))
            parts.append(text[mention.start : mention.end] if is_same else ", ".join(renamed))
            end = mention.end
        return "".join([*parts, self._in_words(text[end:])])

    def field(self, text: str) -> str:
        """Of a field that holds nothing but tags."""
        listed = tags.listed(text, self.pattern)
        renamed = [self._renamed(tag) if tag.number else self._in_words(str(tag)) for tag in listed]
        is_same = renamed == list(map(str, listed)) or len(set(map(tags.key, renamed))) < len(renamed)
        return text if is_same else ", ".join(renamed)

    def _renamed(self, tag: tags.Tag) -> str:
        if tag.key in self._tags:
            return self._tags[tag.key]
        for pattern, new in self._patterns:
            if match := pattern.fullmatch(str(tag)):
                return "".join(a + b for a, b in zip(new.split("*"), (*match.groups(), ""), strict=True))
        return str(tag)

    def _in_words(self, text: str) -> str:
        if self._any_words is None:
            return text
        olds = sorted(self._words, key=len, reverse=True)
        return self._any_words.sub(lambda match: self._words[olds[(match.lastindex or 1) - 1]], text)
