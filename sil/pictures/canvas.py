"""LOPA's canvas, with the bare marks that plots are made of."""

from lopa.pictures.canvas import BLUE, INK, Canvas, Point


class Plot(Canvas):
    def path(self, *points: Point, stroke: str = INK, stroke_width: float = 1, **style: object) -> None:
        self.line(points, stroke, stroke_width, stroke_linejoin="round", **style)

    def bar(self, x: float, y: float, width: float, height: float, fill: str = INK, **style: object) -> None:
        self._add("rect", "", x=x, y=y, width=width, height=height, fill=fill, **style)

    def dot(self, x: float, y: float) -> None:
        self._add("circle", cx=x, cy=y, r=5, fill=BLUE)

    def label(self, x: float, y: float, text: str, anchor: str = "middle", **style: object) -> None:
        """`y` is the middle of the line."""
        self._add("text", text, x=x, y=y + 4.5, text_anchor=anchor, **{"fill": INK, "font_size": 13} | style)
