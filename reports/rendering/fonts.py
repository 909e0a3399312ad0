"""The PDF's fonts, its own and the system's, and the breaking of words that are too wide."""

import re
import unicodedata
from contextlib import suppress
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import font_source_sans_pro
import typst
from PIL import ImageFont

from reports.rendering.faces import Face

_MAIN = Path(font_source_sans_pro.font_directory)
_UNITS = 1000
_WIDTHS = dict.fromkeys("•–‘’“”†‡⁻⁰⁴⁵⁶⁷⁸⁹", 0.55) | {"\u200b": 0}
_UNUSUAL = re.compile("[^\x00-\u017f–—‘’“”•…›→≤≥⁻⁰⁴-⁹†]")
_PREFERRED = (
    ("[\u3040-\u30ff]", ("Noto Sans CJK JP", "Yu Gothic", "Hiragino Sans")),
    ("[\uac00-\ud7af]", ("Noto Sans CJK KR", "Malgun Gothic", "Apple SD Gothic Neo")),
    ("", ("Noto Sans CJK SC", "Microsoft YaHei", "PingFang SC", "Hiragino Sans GB")),
)
_NO_WIDTH = "\u200b"
_PARTS = re.compile(r"[^/-]*[/-]+|[^/-]+")


class Chosen(NamedTuple):
    fonts: typst.Fonts
    families: list[str]
    # Characters that no font of this machine has.
    missing: str


@cache
def typst_fonts(*folders: str) -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, font_paths=[str(_MAIN), str(symbols_folder()), *folders])


def symbols_folder() -> Path:
    """Matplotlib's DejaVu has the symbols that the main font lacks. Importing Matplotlib itself is slow."""
    spec = find_spec("matplotlib")
    return Path((spec and spec.origin) or "").parent / "mpl-data" / "fonts" / "ttf"


@cache
def system_fonts() -> list[typst.FontInfo]:
    return [each for each in typst.Fonts(include_embedded_fonts=False).fonts() if each.path]


def fonts_for(text: str) -> Chosen:
    """The system's fonts are searched only for characters that the report's own do not have."""
    wanted = {each for each in set(_UNUSUAL.findall(text)) if unicodedata.category(each)[0] not in "CZ"}
    wanted = {each for each in wanted if not "\ufe00" <= each <= "\ufe0f"}
    for path in (_MAIN / "SourceSansPro-Regular.ttf", symbols_folder() / "DejaVuSans.ttf"):
        wanted -= _drawn_by(str(path), 0, wanted)
    families, folders = ["Source Sans Pro", "DejaVu Sans"], set()
    for font in _in_order_of_preference(wanted) if wanted else ():
        if found := _drawn_by(str(font.path), font.index, wanted):
            wanted -= found
            families.append(font.family)
            folders.add(str(Path(str(font.path)).parent))
    return Chosen(typst_fonts(*sorted(folders)), families, "".join(sorted(wanted)))


def _in_order_of_preference(wanted: set[str]) -> list[typst.FontInfo]:
    """The same ideograph is drawn differently in each country, and kana or hangul tell which is meant."""
    letters = "".join(wanted)
    names = next(names for script, names in _PREFERRED if re.search(script, letters))
    # The "last resort" of macOS has a box for every character.
    upright = (each for each in system_fonts() if each.style == "normal" and "Resort" not in each.family)

    def order(font: typst.FontInfo) -> tuple[Any, ...]:
        return font.family not in names, "Sans" not in font.family, abs(font.weight - 400), font.family

    return sorted(upright, key=order)


def _drawn_by(path: str, index: int, wanted: set[str]) -> set[str]:
    return {each for each in wanted if ord(each) in _characters(path, index)}


@lru_cache(maxsize=8)
def _characters(path: str, index: int) -> frozenset[int]:
    from fontTools.ttLib import TTFont

    # A system may hold any kind of damaged or unusual font.
    with suppress(Exception), TTFont(path, fontNumber=index, lazy=True) as font:
        # Naming the glyphs would read the whole font.
        font.setGlyphOrder([str(each) for each in range(font["maxp"].numGlyphs)])
        return frozenset(font.getBestCmap())
    return frozenset()


@cache
def main_face(bold: bool) -> Face:
    path = _MAIN / f"SourceSansPro-{'Semibold' if bold else 'Regular'}.ttf"
    font = ImageFont.truetype(path, _UNITS, layout_engine=ImageFont.Layout.BASIC)
    # What the font may lack comes from another, and is taken to be wide.
    return Face(
        lambda letter: font.getlength(letter) / _UNITS if letter < "\u0180" else _WIDTHS.get(letter, 1), 1
    )


def ems_of(word: str) -> float:
    return main_face(True).ems_of(word)


def breakable(text: str, ems: float, *, bold: bool = False) -> str:
    """Typst lets a word that is wider than its column overprint the next one. This lets it break."""
    if len(text) <= ems:
        return text
    return _long_words(max(int(ems * 1.1), 2)).sub(lambda word: _broken(word[0], ems, bold), text)


@cache
def _long_words(length: int) -> re.Pattern[str]:
    return re.compile(rf"[^ \n\u2e80-\ud7af\uff00-\uffef]{{{length},}}")


@lru_cache(maxsize=20_000)
def _broken(word: str, ems: float, bold: bool) -> str:
    if main_face(bold).ems_of(word) <= ems:
        return word
    parts = _PARTS.findall(word)
    return _NO_WIDTH.join(
        part if main_face(bold).ems_of(part) <= ems else _NO_WIDTH.join(part) for part in parts
    )
