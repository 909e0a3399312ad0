"""The measures of the fonts that a Word file names."""

import unicodedata
from functools import cache

from PIL import ImageFont

from reports.rendering.faces import Face
from reports.rendering.fonts import symbols_folder, system_fonts

# Arial's widths from " " to "~", in thousandths of an em, as its twin Liberation Sans has them.
_ARIAL = {
    False: "278 278 355 556 556 889 667 191 333 333 389 584 278 333 278 278 556 556 556 556 556 556 556 556 "
    "556 556 278 278 584 584 584 556 1015 667 667 722 722 667 611 778 722 278 500 667 556 833 722 778 667 "
    "778 722 667 611 722 667 944 667 667 611 278 278 278 469 556 333 556 556 500 556 556 278 556 556 222 "
    "222 500 222 833 556 556 556 556 333 500 278 556 500 722 500 500 500 334 260 334 584",
    True: "278 333 474 556 556 889 722 238 333 333 389 584 278 333 278 278 556 556 556 556 556 556 556 556 "
    "556 556 333 333 584 584 584 611 975 722 722 722 722 667 611 778 722 278 556 722 611 833 722 778 667 "
    "778 722 667 611 722 667 944 667 667 611 333 278 333 584 556 333 556 611 556 611 556 333 611 611 278 "
    "278 556 278 889 611 611 611 611 389 556 333 611 556 778 556 556 500 389 280 389 584",
}
_LIKE = {"•": "r", "·": "r", "×": "+", "–": "0", "“": "c", "”": "c", "‘": "t", "’": "t", "°": "c", "í": "t"}
# Fonts that were drawn to the same widths.
_TWINS = {"calibri": "carlito", "cambria": "caladea", "times new roman": "liberation serif"}
_UNITS = 1000


@cache
def face_of(family: str, bold: bool) -> Face:
    name = family.lower()
    if name in ("arial", "helvetica", "liberation sans"):
        widths = {chr(code): int(each) / _UNITS for code, each in enumerate(_ARIAL[bold].split(), 32)}
        return Face(lambda letter: widths.get(_plain(letter)) or _unlisted(letter), 1.15)
    found = [
        each
        for each in system_fonts()
        if each.family.lower() in (name, _TWINS.get(name)) and each.style == "normal"
    ]
    if found:
        font = min(found, key=lambda each: (abs(each.weight - (700 if bold else 400)), -each.stretch))
        return _measured(str(font.path), font.index, known=True)
    return _measured(str(symbols_folder() / f"DejaVuSerif{'-Bold' if bold else ''}.ttf"), 0, known=False)


def _measured(path: str, index: int, *, known: bool) -> Face:
    font = ImageFont.truetype(path, _UNITS, index, layout_engine=ImageFont.Layout.BASIC)

    def advance(letter: str) -> float:
        return font.getlength(letter) / _UNITS if letter < "\u2100" else _unlisted(letter)

    return Face(advance, font.font.height / _UNITS if known else 1.33, known=known)


def _plain(letter: str) -> str:
    return _LIKE.get(letter) or unicodedata.normalize("NFD", letter)[0]


def _unlisted(letter: str) -> float:
    return 0.7 if letter < "\u2000" or "\u2070" <= letter < "\u20a0" else 1
