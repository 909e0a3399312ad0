"""The PDF's fonts, which come with Python packages, and the breaking of words that are too wide."""

import re
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

import font_source_sans_pro
import typst
from PIL import ImageFont

_MAIN = Path(font_source_sans_pro.font_directory)
_UNITS = 100
_NO_WIDTH = "\u200b"
_PARTS = re.compile(r"[^/-]*[/-]+|[^/-]+")


@cache
def typst_fonts() -> typst.Fonts:
    """Matplotlib's DejaVu has the symbols that the main font lacks. Importing Matplotlib itself is slow."""
    spec = find_spec("matplotlib")
    symbols = Path((spec and spec.origin) or "").parent / "mpl-data" / "fonts" / "ttf"
    return typst.Fonts(include_system_fonts=False, font_paths=[str(_MAIN), str(symbols)])


def breakable(text: str, ems: float, *, bold: bool = False) -> str:
    """Typst lets a word that is wider than its column overprint the next one. This lets it break."""
    if len(text) <= ems:
        return text
    return _long_words(max(int(ems * 1.1), 2)).sub(lambda word: _broken(word[0], ems, bold), text)


@cache
def _long_words(length: int) -> re.Pattern[str]:
    return re.compile(rf"[^ \n]{{{length},}}")


@lru_cache(maxsize=20_000)
def _broken(word: str, ems: float, bold: bool) -> str:
    if _width(word, bold) <= ems:
        return word
    parts = _PARTS.findall(word)
    return _NO_WIDTH.join(part if _width(part, bold) <= ems else _NO_WIDTH.join(part) for part in parts)


def _width(word: str, bold: bool) -> float:
    return sum(_advance(letter, bold) for letter in word)


@lru_cache(maxsize=4096)
def _advance(letter: str, bold: bool) -> float:
    return _font(bold).getlength(letter) / _UNITS


@cache
def _font(bold: bool) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(_MAIN / f"SourceSansPro-{'Semibold' if bold else 'Regular'}.ttf", _UNITS)
