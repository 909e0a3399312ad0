"""The words of worksheets. Each language is one TOML file here, and `en.toml` explains the keys.

A file may mix languages, so all are read at once. Where two spell different things alike, the earlier wins.
"""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

_FILES = (tomllib.loads(path.read_text("utf-8")) for path in Path(__file__).parent.glob("*.toml"))
LANGUAGES: list[dict[str, Any]] = sorted(_FILES, key=lambda language: language["order"])


def _split(text: str) -> list[str]:
    return [" ".join(phrase.split()) for phrase in text.split(",") if phrase.strip()]


@cache
def spellings(table: str) -> dict[str, str]:
    """The key that each spelling in a table stands for."""
    found: dict[str, str] = {}
    for language in LANGUAGES:
        for key, text in language.get(table, {}).items():
            for phrase in _split(text):
                found.setdefault(phrase, key)
    return found


@cache
def word_set(name: str) -> frozenset[str]:
    return frozenset(word for language in LANGUAGES for word in _split(language["words"].get(name, "")))


@cache
def alternatives(name: str, table: str = "patterns") -> str:
    """A regular expression for folded text. Line breaks in the files are only layout."""
    parts = (language.get(table, {}).get(name, "").replace("\n", "") for language in LANGUAGES)
    return f"(?:{'|'.join(filter(None, parts))})"


@cache
def pattern(name: str, table: str = "patterns") -> re.Pattern[str]:
    return re.compile(alternatives(name, table))


def preset_names(preset: str, axis: str) -> list[list[str]]:
    """Each language's names for the levels of a preset, from the least to the worst."""
    texts = (language.get("presets", {}).get(preset, {}).get(axis, "") for language in LANGUAGES)
    return [_split(text) for text in texts if text]
