"""The lines of lettering on a PDF page, made from where its characters are."""

import ctypes
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import pypdfium2
from pypdfium2 import raw

from drawings.reading.found import Box, Text, around

# In heights of a letter: the gap that is a space, the gap that ends a line, and how far a line may wander.
_SPACE, _END, _WANDER = 0.22, 0.6, 0.3
# Between pieces that the file holds apart, in the same units.
_JOIN = 0.3
# AutoCAD draws its own fonts as strokes, and puts their text in comments with this author.
_STROKED = "AutoCAD SHX Text"


@dataclass(slots=True)
class _Run:
    """Characters in a line. PDFium's angles are clockwise, and the y of its boxes grows upwards."""

    text: str
    first: Box
    last: Box
    height: float
    angle: float
    start: float
    end: float
    across: float


def texts_on(page: pypdfium2.PdfPage) -> list[Text]:
    """In points, on the page as it is shown."""
    shown, turn = _as_shown(page), math.radians(page.get_rotation())
    # On a turned page PDFium sorts pieces of text by the wrong axis, and would tear words apart.
    rotation = page.get_rotation()
    page.set_rotation(0)
    characters = page.get_textpage()
    page.set_rotation(rotation)
    texts = []
    for run in (*_joined(_runs(characters)), *_stroked(page)):
        left, bottom, right, top = around(run.first, run.last)
        box = around((*shown(left, bottom),) * 2, (*shown(right, top),) * 2)
        direction = math.cos(run.angle + turn), math.sin(run.angle + turn)
        texts.append(Text(_closed_up(run.text), box, run.height, direction))
    return texts


def _runs(characters: pypdfium2.PdfTextPage) -> list[_Run]:
    handle, rect, runs = characters.raw, raw.FS_RECTF(), list[_Run]()
    pointer, run = ctypes.byref(rect), None
    cos = sin = 0.0
    for index in range(characters.count_chars()):
        code = raw.FPDFText_GetUnicode(handle, index)
        if code <= 32 or code == 160 or not raw.FPDFText_GetLooseCharBox(handle, index, pointer):
            continue
        left, bottom, right, top = box = rect.left, rect.bottom, rect.right, rect.top
        x, y, width, tall = (left + right) / 2, (bottom + top) / 2, right - left, top - bottom
        # PDFium gives a hyphen at the end of a line as U+FFFE.
        character = "-" if code == 0xFFFE else chr(code) if code < 0xD800 else "?"
        if run:
            length, along, across = (
                width if abs(cos) > abs(sin) else tall,
                x * cos - y * sin,
                x * sin + y * cos,
            )
            gap, height = along - length / 2 - run.end, run.height
            if (
                -0.9 * max(length, height / 2) < gap < _END * height
                and abs(across - run.across) < _WANDER * height
            ):
                run.text += " " + character if gap > _SPACE * height else character
                run.last, run.end, run.across = box, along + length / 2, across
                continue
        angle = max(raw.FPDFText_GetCharAngle(handle, index), 0)
        cos, sin = math.cos(angle), math.sin(angle)
        (length, height), along = (width, tall) if abs(cos) > abs(sin) else (tall, width), x * cos - y * sin
        run = _Run(
            character, box, box, height, angle, along - length / 2, along + length / 2, x * sin + y * cos
        )
        runs.append(run)
    return runs


def _joined(runs: list[_Run]) -> Iterator[_Run]:
    """A file may hold the pieces of one line anywhere, and in any order."""
    lines: list[list[_Run]] = []
    for run in sorted(runs, key=lambda each: (round(each.angle, 2), each.across)):
        last = lines[-1][0] if lines else None
        if last and abs(run.angle - last.angle) < 0.01 and run.across - last.across < 0.1 * run.height:
            lines[-1].append(run)
        else:
            lines.append([run])
    for line in lines:
        whole, *others = sorted(line, key=lambda each: each.start)
        for run in others:
            gap = (run.start - whole.end) / (whole.height or 1)
            if -_JOIN < gap < _JOIN and abs(run.height - whole.height) < 0.1 * whole.height:
                whole.text += " " * (gap > _SPACE) + run.text
                whole.last, whole.end = run.last, run.end
            else:
                yield whole
                whole = run
        yield whole


def _closed_up(text: str) -> str:
    """Of lettering that is spaced out, as in "P - 1 0 1"."""
    gaps = text.count(" ")
    return text.replace(" ", "") if gaps and 3 * gaps >= len(text) - 1 else text


def _stroked(page: pypdfium2.PdfPage) -> Iterator[_Run]:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        comment, rect = raw.FPDFPage_GetAnnot(page, index), raw.FS_RECTF()
        if _string(comment, b"T") == _STROKED and raw.FPDFAnnot_GetRect(comment, rect):
            text = " ".join(_string(comment, b"Contents").split())
            box = around((rect.left, rect.bottom) * 2, (rect.right, rect.top) * 2)
            width, tall = box[2] - box[0], box[3] - box[1]
            # Only its shape says which way it runs. Where it cannot, it is upright as the page is shown.
            angle = -math.radians(page.get_rotation())
            width, tall = (tall, width) if page.get_rotation() % 180 else (width, tall)
            runs_up = tall > 1.3 * width and len(text) > 1
            yield _Run(text, box, box, width if runs_up else tall, angle - runs_up * math.pi / 2, 0, 0, 0)
        raw.FPDFPage_CloseAnnot(comment)


def _string(comment: Any, key: bytes) -> str:
    buffer = (ctypes.c_ushort * 256)()
    size = raw.FPDFAnnot_GetStringValue(comment, key, buffer, ctypes.sizeof(buffer))
    return bytes(buffer)[:size].decode("utf-16-le", "replace").rstrip("\0")


def _as_shown(page: pypdfium2.PdfPage) -> Callable[[float, float], tuple[float, float]]:
    left, bottom, right, top = page.get_bbox()
    turns: dict[int, Callable[[float, float], tuple[float, float]]] = {
        0: lambda x, y: (x - left, top - y),
        90: lambda x, y: (y - bottom, x - left),
        180: lambda x, y: (right - x, y - bottom),
        270: lambda x, y: (top - y, right - x),
    }
    return turns[page.get_rotation()]
