"""Drawing a picture once, with Matplotlib."""

import hashlib
import io
import threading
import warnings
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from django.utils.formats import get_format

from hazop.methods.matrix import Matrix
from hazop.services.wording import matrix_in_language

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = {"svg": "image/svg+xml", "png": "image/png"}
UNRATED_COLOUR = "#aab2bb"
PIXELS_AN_INCH = 96


class Theme(NamedTuple):
    ink: str
    line: str
    paper: str


THEMES = {"light": Theme("#17212b", "#c5ccd4", "#ffffff"), "dark": Theme("#e6ebf0", "#4a5562", "#1c2229")}


class RiskClass(NamedTuple):
    name: str
    colour: str


@dataclass(frozen=True)
class Picture:
    """`title` is for a caption: it is not drawn. `size` is the width and height in inches."""

    title: str
    size: tuple[float, float]

    def draw(self, figure: "Figure", theme: Theme) -> None:
        raise NotImplementedError

    def render(self, file_format: str = "svg", theme: str = "light") -> bytes:
        """The SVG carries its letters as outlines, so it needs no font."""
        # Matplotlib is not thread-safe. Those who wait here find the picture drawn.
        with _lock:
            return drawn(self, file_format, THEMES[theme])

    @property
    def digest(self) -> str:
        return hashlib.sha256(repr(self).encode()).hexdigest()[:20]

    @property
    def pixels(self) -> tuple[int, int]:
        return round(self.size[0] * PIXELS_AN_INCH), round(self.size[1] * PIXELS_AN_INCH)


_lock = threading.Lock()


_EAST_ASIAN_FONTS = (
    *("Noto Sans CJK JP", "Microsoft YaHei", "Yu Gothic"),
    *("Malgun Gothic", "Hiragino Sans GB", "Apple SD Gothic Neo"),
)


@lru_cache(maxsize=128)
def drawn(picture: Picture, file_format: str, theme: Theme) -> bytes:
    import matplotlib  # takes most of a second
    from matplotlib.figure import Figure
    from matplotlib.font_manager import fontManager

    style: Any = {
        "font.size": 10.5,
        # A dollar sign in a node's title is not mathematics.
        "text.parse_math": False,
        "svg.hashsalt": "guideword",
        "axes.facecolor": "none",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlesize": "medium",
        "legend.frameon": False,
        **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.labelcolor", "ytick.labelcolor"), theme.ink),
        **dict.fromkeys(("axes.edgecolor", "xtick.color", "ytick.color", "grid.color"), theme.line),
    }
    if not repr(picture).isascii():
        installed = {each.name for each in fontManager.ttflist}
        style["font.family"] = ["DejaVu Sans", *filter(installed.__contains__, _EAST_ASIAN_FONTS)]
    file = io.BytesIO()
    with matplotlib.rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=picture.size, layout="constrained")
        picture.draw(figure, theme)
        is_svg = file_format == "svg"
        figure.savefig(
            file,
            format=file_format,
            dpi=2 * PIXELS_AN_INCH,
            facecolor="none" if is_svg else theme.paper,
            metadata=dict.fromkeys(("Date", "Creator", "Format", "Type") if is_svg else ("Software",)),
        )
    return file.getvalue()


def label(text: str, longest: int = 34) -> str:
    """On one line, and without the control characters that XML cannot hold."""
    line = " ".join("".join(each if each.isprintable() else " " for each in text).split())
    return line if len(line) <= longest else f"{line[: longest - 1].rstrip()}…"


def level_name(level: Any, longest: int = 22) -> str:
    return label(level["name"] or level["code"], longest)


def classes_of(matrix: Matrix) -> tuple[RiskClass, ...]:
    return tuple(
        RiskClass(level_name(each), each["colour"])
        for each in matrix_in_language(matrix.definition)["classes"]
    )


def decimal_mark() -> str:
    return str(get_format("DECIMAL_SEPARATOR"))
