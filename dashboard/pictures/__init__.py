"""The dashboard's pictures, as SVG or PNG in the active language. Pages and reports use the same ones.

    for chart in pictures_of(figures_of(study)).values():
        chart.title, chart.size, chart.render("svg")

A picture is a value that holds all that it shows, words included. Equal pictures are drawn only once.
"""

from dashboard.methods.figures import Figures
from dashboard.pictures.base import FORMATS, THEMES, Picture
from dashboard.pictures.counts import comparison, distribution, heat_map
from dashboard.pictures.model import memberships, surface
from hazop.methods.rating import STAGES

__all__ = ["FORMATS", "NAMES", "THEMES", "Picture", "picture_of", "pictures_of"]

NAMES = (
    *(f"heat-map-{stage}" for stage in STAGES),
    "by-node",
    "by-parameter",
    "comparison",
    "surface",
    "memberships",
)


def picture_of(figures: Figures, name: str) -> Picture | None:
    """None where there is nothing to draw, such as a surface for a matrix with no fuzzy model."""
    if name.startswith("heat-map-"):
        return heat_map(figures, name.removeprefix("heat-map-"))
    if name.startswith("by-"):
        return distribution(figures, name.removeprefix("by-"))
    return {"comparison": comparison, "surface": surface, "memberships": memberships}[name](figures)


def pictures_of(figures: Figures) -> dict[str, Picture]:
    """Those that have something to show, by name, in the order of a report. Nothing is drawn yet."""
    return {name: picture for name in NAMES if (picture := picture_of(figures, name))}
