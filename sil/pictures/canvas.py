"""SVG that needs no style sheet. Ink follows the text around it, and the colours suit light and dark paper."""

import re
from html import escape

ACCENT, GOOD, BAD = "#2f7fd6", "#2e9157", "#d9534a"
INK = "currentColor"

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")

Point = tuple[float, float]


class Canvas:
    def __init__(self, width: int, height: int, title: str) -> None:
        self.width, self.height, self.title = width, height, title
        self._parts: list[str] = []

    def line(self, *points: Point, stroke: str = INK, **style: object) -> None:
        corners = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        self._add("polyline", points=corners, fill="none", stroke=stroke, stroke_linejoin="round", **style)

    def box(self, x: float, y: float, width: float, height: float, **style: object) -> None:
        self._add("rect", x=x, y=y, width=width, height=height, **style)

    def dot(self, x: float, y: float, fill: str = ACCENT) -> None:
        self._add("circle", cx=x, cy=y, r=5, fill=fill)

    def text(self, x: float, y: float, text: str, anchor: str = "middle", **style: object) -> None:
        """`y` is the middle of the line."""
        self._add("text", _escaped(text), x=x, y=y + 4.5, text_anchor=anchor, **style)

    def svg(self) -> str:
        size = f'width="{self.width}" height="{self.height}" viewBox="0 0 {self.width} {self.height}"'
        font = 'font-family="system-ui, Helvetica, Arial, DejaVu Sans, sans-serif" font-size="13"'
        opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font} fill="{INK}" role="img">'
        return f"{opening}<title>{_escaped(self.title)}</title>{''.join(self._parts)}</svg>"

    def _add(self, tag: str, content: str = "", **attributes: object) -> None:
        written = (
            f'{name.replace("_", "-")}="{round(value, 2) if isinstance(value, float) else value}"'
            for name, value in attributes.items()
        )
        self._parts.append(f"<{tag} {' '.join(written)}>{content}</{tag}>")


def _escaped(text: str) -> str:
    return escape(_NOT_XML.sub("", text))
