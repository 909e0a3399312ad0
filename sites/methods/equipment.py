"""The shipped causes, consequences and safeguards by kind of equipment. They are model-written."""

import re
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files

from hazop.methods import tags
from hazop.methods.text import fold

# In the order of the file's columns. Any other language gets the first.
LANGUAGES = ("en", "pt")
FIELDS = {"c": "cause", "q": "consequence", "s": "safeguards"}
_LONGEST_TAG_LETTERS = 2


@dataclass(frozen=True)
class Equipment:
    code: str
    name: str
    marks: frozenset[str]
    texts: dict[str, list[str]] = field(default_factory=lambda: {name: [] for name in FIELDS.values()})

    def is_named_in(self, title: str) -> bool:
        words = {word.removesuffix("s") for word in re.findall(r"[\w-]+", fold(title))}
        named = {each.removesuffix("s") for each in self.marks if len(each) > _LONGEST_TAG_LETTERS}
        return bool(words & named or {tag.letters.lower() for tag in tags.find(title)} & self.marks)


@cache
def equipment(language: str) -> tuple[Equipment, ...]:
    base = language.partition("-")[0]
    column = LANGUAGES.index(base) if base in LANGUAGES else 0
    kinds: list[Equipment] = []
    for line in files("sites").joinpath("equipment.txt").read_text("utf-8").splitlines():
        mark, _space, rest = line.partition(" ")
        parts = rest.split(" | ")
        if mark.startswith("["):
            kinds.append(Equipment(mark.strip("[]"), parts[column], frozenset(parts[-1].split())))
        elif mark in FIELDS:
            kinds[-1].texts[FIELDS[mark]].append(parts[column])
    return tuple(kinds)


def offers(language: str, name: str, typed: str, node_title: str = "") -> list[tuple[str, Equipment]]:
    """Texts in which each typed word begins a word, or the kind's name. The node's own kind comes first."""
    wanted = re.findall(r"\w+", fold(typed))
    found = [
        (any(not _begins(word, text) for word in wanted), not kind.is_named_in(node_title), text, kind)
        for kind in equipment(language)
        for text in kind.texts.get(name, ())
        if wanted and all(_begins(word, f"{text} {kind.name}") for word in wanted)
    ]
    return [(text, kind) for *_rank, text, kind in sorted(found, key=lambda each: each[:2])]


def _begins(word: str, text: str) -> bool:
    return re.search(rf"\b{word}", fold(text)) is not None
