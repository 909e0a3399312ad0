"""Drawing SVG with presentation attributes alone, since pages allow no style element."""

import re
from collections.abc import Sequence
from html import escape
from textwrap import wrap

# Each has a contrast of at least 3 on white and on the dark theme.
BLUE, GREEN, RED, AMBER, GREY = "#3b82d6", "#2e9457", "#dc4a45", "#b87a0e", "#858c96"
INK = "currentColor"
FONT_SIZE = 14
LINE_HEIGHT = 17
# Wide enough for capitals and digits, which tags are full of.
_LETTER_WIDTH = 7.6
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")

Point = tuple[float, float]


def wrapped(text: str, width: float, most_lines: int) -> list[str]:
    letters = max(int(width / _LETTER_WIDTH), 4)
    lines = wrap(text[: 2 * letters * (most_lines + 1)], letters, break_on_hyphens=False)
    if len(lines) > most_lines:
        lines[most_lines - 1] = lines[most_lines - 1][: letters - 1] + "…"
    return lines[:most_lines]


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
