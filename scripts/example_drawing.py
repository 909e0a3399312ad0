"""Draws the P&ID of the example "drawing": python scripts/example_drawing.py

The plant is made up. Lengths are in millimetres on an A3 sheet, from its bottom left.
"""

from pathlib import Path

from matplotlib import rcParams
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyBboxPatch, Rectangle

TARGET = Path(__file__).parents[1] / "drawings" / "example" / "PID-100.pdf"

rcParams.update({"pdf.use14corefonts": True, "font.family": "sans-serif", "font.sans-serif": "Helvetica"})
figure = Figure(figsize=(420 / 25.4, 297 / 25.4))
axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 420), ylim=(0, 297))
axes.set_axis_off()


def line(*points: tuple[float, float], width: float = 1.3, style: str = "-") -> None:
    axes.plot(*zip(*points, strict=True), color="black", linewidth=width, linestyle=style, zorder=1)


def write(x: float, y: float, words: str, size: float = 9) -> None:
    axes.text(x, y, words, size=size, ha="center", va="center", weight="medium")


def ring(x: float, y: float, radius: float) -> None:
    axes.add_patch(Circle((x, y), radius, facecolor="white", edgecolor="black", zorder=2))


def bubble(x: float, y: float, tag: str, to: tuple[float, float]) -> None:
    line((x, y), to, width=0.5)
    ring(x, y, 7)
    for rise, words in zip((2, -2.2), tag.split("-"), strict=True):
        write(x, y + rise, words)


def valve(x: float, y: float, tag: str) -> None:
    axes.fill(
        [x - 4, x + 4, x + 4, x - 4], [y - 2.5, y + 2.5, y - 2.5, y + 2.5], fc="white", ec="black", zorder=2
    )
    line((x, y), (x, y + 6), (x - 3, y + 6), (x, y + 8.5), (x + 3, y + 6), (x, y + 6), width=0.8)
    write(x, y - 7, tag)


axes.add_patch(Rectangle((8, 8), 404, 281, fill=False))
axes.add_patch(Rectangle((292, 8), 120, 26, fill=False))
write(352, 26, "Flash drum and transfer", 14)
write(352, 15, "A made-up plant, drawn for this example")

line((15, 190), (110, 190))
write(28, 194, "From wells")
valve(65, 190, "XV-101")
axes.add_patch(FancyBboxPatch((120, 160), 20, 60, boxstyle="round,pad=10", fc="white", ec="black", lw=1.5))
write(130, 196, "V-101", 13)
write(130, 188, "Flash drum")
line((130, 230), (130, 250), (300, 250))
write(286, 254, "To fuel gas")
valve(230, 250, "PV-102")
bubble(175, 272, "PT-102", (175, 250))
bubble(205, 272, "PIC-102", (175, 272))
line((212, 272), (230, 272), (230, 259), width=0.6, style="--")
bubble(95, 250, "PSV-103", (116, 227))
bubble(175, 212, "LSHH-104", (150, 212))
bubble(175, 185, "LT-105", (150, 185))
bubble(205, 185, "LIC-105", (175, 185))
bubble(88, 165, "LSLL-106", (110, 165))
bubble(40, 212, "TI-107", (40, 190))

line((130, 150), (130, 90), (400, 90))
write(388, 94, "To storage")
ring(170, 90, 8)
axes.plot([166, 177, 166], [96, 90, 84], color="black", linewidth=0.8, zorder=3)
write(170, 76, "P-101", 11)
write(170, 70, "Transfer pump")
bubble(200, 112, "PI-108", (200, 90))
ring(245, 90, 11)
axes.plot([234, 240, 245, 250, 256], [90, 96, 84, 96, 90], color="black", linewidth=0.8, zorder=3)
write(270, 78, "E-101", 11)
write(270, 72, "Oil cooler")
line((245, 79), (245, 52), (170, 52))
write(182, 56, "Cooling water")
valve(218, 52, "TV-109")
line((245, 101), (245, 122))
bubble(280, 112, "TIC-109", (280, 90))
bubble(305, 112, "TAH-110", (305, 90))
valve(340, 90, "LV-105")
line((212, 185), (340, 185), (340, 99), width=0.6, style="--")
bubble(368, 112, "FI-111", (368, 90))

figure.savefig(TARGET, metadata={"CreationDate": None, "Creator": None, "Producer": None})
