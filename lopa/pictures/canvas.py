"""Drawing SVG with presentation attributes alone, since pages allow no style element."""

import re
from collections.abc import Sequence
from html import escape

# Each has a contrast of at least 3 on white and on the dark theme.
BLUE, GREEN, RED, AMBER, GREY = "#3b82d6", "#2e9457", "#dc4a45", "#b87a0e", "#858c96"
INK = "currentColor"
FONT_SIZE = 14
LINE_HEIGHT = 17
# In ems of DejaVu Sans, the widest font that a page or a report may use.
_EMS = dict.fromkeys(" iíjlI.,:;'", 0.32) | dict.fromkeys("frt()-/", 0.41) | dict.fromkeys("mwMW%…×", 1.0)
_CAPITAL_EMS, _OTHER_EMS, _BOLD = 0.73, 0.64, 1.16
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")

Point = tuple[float, float]


def text_width(text: str, size: float = FONT_SIZE, *, bold: bool = False) -> float:
    ems = sum(_EMS.get(letter, _CAPITAL_EMS if letter.isupper() else _OTHER_EMS) for letter in text)
    return ems * size * (_BOLD if bold else 1)


def wrapped(text: str, width: float, most_lines: int, size: float = FONT_SIZE) -> list[str]:
    """Breaks between words only, since part of a tag or a number would read as another.

    >>> wrapped("Loop LIC-1012 fails to open", 100, 2)
    ['Loop', 'LIC-1012…']
    """
    lines: list[str] = []
    for word in text.split():
        if lines and text_width(f"{lines[-1]} {word}", size) <= width:
            lines[-1] += f" {word}"
        elif len(lines) < most_lines:
            lines.append(word)
        else:
            lines[-1] += "…"
            break
    return [_shortened(line, width, size) for line in lines]


def _shortened(line: str, width: float, size: float) -> str:
    line = line[: int(width)]
    while len(line) > 2 and text_width(line, size) > width:
        kept = line.removesuffix("…")
        line = (kept.rpartition(" ")[0] or kept[:-1]) + "…"
    return line


class Canvas:
    def __init__(self, width: float, height: float, title: str) -> None:
        self.width, self.height, self.title = width, height, title
        self.parts: list[str] = []

    def line(self, points: Sequence[Point], colour: str = INK, width: float = 1.5, **more: object) -> None:
        path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        self._add("polyline", points=path, fill="none", stroke=colour, stroke_width=width, **more)

    def box(self, x: float, y: float, width: float, height: float, colour: str, **more: object) -> None:
        style = {"fill": colour, "fill_opacity": 0.14, "stroke": colour, "stroke_width": 1.5, "rx": 4} | more
        self._add("rect", x=x, y=y, width=width, height=height, **style)

    def text(
        self, x: float, y: float, lines: str | Sequence[str], anchor: str = "middle", **more: object
    ) -> None:
        """`y` is the baseline of the first line."""
        for index, line in enumerate([lines] if isinstance(lines, str) else lines):
            self._add("text", line, x=x, y=y + index * LINE_HEIGHT, text_anchor=anchor, fill=INK, **more)

    def centred(self, x: float, y: float, lines: Sequence[str], bold: str = "") -> None:
        """Lines around the point, with a `bold` one last."""
        top = y - (len(lines) + bool(bold) - 1) * LINE_HEIGHT / 2 + FONT_SIZE / 3
        self.text(x, top, lines)
        if bold:
            self.text(x, top + len(lines) * LINE_HEIGHT, bold, font_weight="bold")

    def svg(self) -> str:
        width, height = round(self.width), round(self.height)
        size = f'viewBox="0 0 {width} {height}" width="{width}" height="{height}"'
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} '
            f'role="img" font-family="system-ui, \'DejaVu Sans\', sans-serif" font-size="{FONT_SIZE}">'
            f"<title>{_safe(self.title)}</title>{''.join(self.parts)}</svg>"
        )

    def _add(self, tag: str, content: str = "", /, **attributes: object) -> None:
        written = " ".join(
            f'{name.replace("_", "-")}="{round(value, 2) if isinstance(value, float) else _safe(str(value))}"'
            for name, value in attributes.items()
        )
        self.parts.append(f"<{tag} {written}>{_safe(content)}</{tag}>")


def _safe(text: str) -> str:
    return escape(_NOT_XML.sub("", text))
