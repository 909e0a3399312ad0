"""The lines of lettering on a PDF page, made from where its characters are."""

import ctypes
import math
from collections.abc import Callable, Iterator

import pypdfium2
from pypdfium2 import raw

from drawings.reading.found import Box, Text, around

# In heights of a letter: the gap that is a space, the gap that ends a line, and how far a line may wander.
_SPACE, _END, _WANDER = 0.22, 0.6, 0.3


def texts_on(page: pypdfium2.PdfPage) -> list[Text]:
    """In points, on the page as it is shown."""
    shown, turn = _as_shown(page), math.radians(page.get_rotation())
    # On a turned page PDFium sorts pieces of text by the wrong axis, and would tear words apart.
    rotation = page.get_rotation()
    page.set_rotation(0)
    characters = page.get_textpage()
    page.set_rotation(rotation)
    texts = []
    for text, boxes, height, angle in _lines(characters):
        left, bottom, right, top = around(boxes[0], boxes[-1])
        box = around((*shown(left, bottom),) * 2, (*shown(right, top),) * 2)
        texts.append(Text(text, box, height, (math.cos(angle + turn), math.sin(angle + turn))))
    return texts


def _lines(characters: pypdfium2.PdfTextPage) -> Iterator[tuple[str, list[Box], float, float]]:
    """PDFium's angles are clockwise, and the y of its boxes grows upwards."""
    handle, rect = characters.raw, raw.FS_RECTF()
    pointer = ctypes.byref(rect)
    text, boxes = "", list[Box]()
    angle = cos = sin = height = last_along = last_across = 0.0
    for index in range(characters.count_chars()):
        code = raw.FPDFText_GetUnicode(handle, index)
        if code <= 32 or code == 160 or not raw.FPDFText_GetLooseCharBox(handle, index, pointer):
            continue
        left, bottom, right, top = box = rect.left, rect.bottom, rect.right, rect.top
        x, y, width, tall = (left + right) / 2, (bottom + top) / 2, right - left, top - bottom
        length = width if abs(cos) > abs(sin) else tall
        gap = x * cos - y * sin - length / 2 - last_along
        if text and -height < gap < _END * height and abs(x * sin + y * cos - last_across) < _WANDER * height:
            text += " " * (gap > _SPACE * height)
        else:
            if text:
                yield text, boxes, height, angle
            text, boxes, angle = "", [], max(raw.FPDFText_GetCharAngle(handle, index), 0)
            cos, sin = math.cos(angle), math.sin(angle)
            length, height = (width, tall) if abs(cos) > abs(sin) else (tall, width)
        # PDFium gives a hyphen at the end of a line as U+FFFE.
        text += "-" if code == 0xFFFE else chr(code) if code < 0xD800 else "?"
        boxes.append(box)
        last_along, last_across = x * cos - y * sin + length / 2, x * sin + y * cos
    if text:
        yield text, boxes, height, angle


def _as_shown(page: pypdfium2.PdfPage) -> Callable[[float, float], tuple[float, float]]:
    left, bottom, right, top = page.get_bbox()
    turns: dict[int, Callable[[float, float], tuple[float, float]]] = {
        0: lambda x, y: (x - left, top - y),
        90: lambda x, y: (y - bottom, x - left),
        180: lambda x, y: (right - x, y - bottom),
        270: lambda x, y: (top - y, right - x),
    }
    return turns[page.get_rotation()]
