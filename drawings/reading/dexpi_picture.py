"""Drawing a DEXPI P&ID from its geometry, as a one-page PDF that is then shown like any other."""

import io
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D

from drawings.reading.dexpi import MOST_ELEMENTS, NotDexpi, Plant, number, point
from hazop.methods.tags import key

# The longer side of A1.
_PAGE_INCHES = 33.1
# The file's lettering is narrower than DejaVu Sans.
_LETTER_SIZE = 0.82
_MOST_LABELS = 2000
_CURVES = ("Line", "PolyLine", "CenterLine", "Shape", "Circle", "Ellipse", "TrimmedCurve")
_ALIGNMENTS = {"ha": ("Left", "Center", "Right"), "va": ("Bottom", "Center", "Top")}


def as_pdf(plant: Plant) -> bytes:
    left, bottom, right, top = plant.extent
    inches = _PAGE_INCHES / max(right - left, top - bottom)
    figure = Figure(figsize=(max((right - left) * inches, 1), max((top - bottom) * inches, 1)))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(left, right), ylim=(bottom, top))
    axes.set_axis_off()
    lines, fills = [], []
    drawn = (each for part in plant.parts() for each in _drawn(plant, part, Affine2D(), in_shape=False))
    for count, (element, place) in enumerate(drawn):
        # A large symbol, used many times over, can be much more than the file.
        if count > MOST_ELEMENTS:
            raise NotDexpi("elements")
        if element.tag == "Text":
            _write(axes, element, place, inches * 72)
        elif len(points := _points(element)) > 1:
            colour, width, dashes = _pen(element)
            lines.append((place.transform(points), colour, max(width * inches * 72, 0.5), dashes))
            fills += [(lines[-1][0], colour)] if element.get("Filled") == "Solid" else []
    _label_the_rest(axes, plant)
    if fills:
        axes.add_collection(
            PolyCollection([each[0] for each in fills], facecolors=[each[1] for each in fills])
        )
    if lines:
        paths, colours, widths, styles = map(list, zip(*lines, strict=True))
        axes.add_collection(LineCollection(paths, colors=colours, linewidths=widths, linestyles=styles))
    content = io.BytesIO()
    figure.savefig(content, format="pdf", metadata={"CreationDate": None})
    return content.getvalue()


def _label_the_rest(axes: Any, plant: Plant) -> None:
    """Some tools leave a label's text for the reader to put together."""
    written = "\n".join(key(each.get("String", "")) for part in plant.parts() for each in part.iter("Text"))
    for each in plant.tags()[:_MOST_LABELS]:
        if each.box and key(each.tag.rpartition("-")[2]) not in written:
            x, y = (each.box[0] + each.box[2]) / 2, 1 - (each.box[1] + each.box[3]) / 2
            axes.text(
                x, y, each.tag, size=9, ha="center", va="center", transform=axes.transAxes, parse_math=False
            )


def _drawn(plant: Plant, element: Any, place: Affine2D, *, in_shape: bool) -> Iterator[tuple[Any, Affine2D]]:
    """An item's own geometry is already in place. Only its symbol from the catalogue is moved."""
    if element.tag == "Text" or element.tag in _CURVES:
        yield element, place
        return
    shape = plant.shapes.get(element.get("ComponentName", ""))
    if shape is not None and not in_shape and element.find("Position") is not None:
        yield from _drawn(plant, shape, _placing(element), in_shape=True)
    for child in element:
        yield from _drawn(plant, child, place, in_shape=in_shape)


def _placing(element: Any) -> Affine2D:
    scale, axis = element.find("Scale"), element.find("Position/Axis")
    across, up = (1.0, 1.0) if scale is None else (number(scale, "X", 1), number(scale, "Y", 1))
    is_mirrored = axis is not None and number(axis, "Z", 1) < 0
    location = element.find("Position/Location")
    placing = Affine2D().scale(across, -up if is_mirrored else up).rotate(_turn(element))
    return placing if location is None else placing.translate(*point(location))


def _turn(element: Any) -> float:
    reference = element.find("Position/Reference")
    return 0.0 if reference is None else math.atan2(*point(reference)[::-1])


def _points(element: Any) -> Any:
    curve = element.find("*[Position]") if element.tag == "TrimmedCurve" else element
    if curve is None or curve.tag not in ("Circle", "Ellipse"):
        points = [point(each) for each in element.iterfind("Coordinate")]
        return points + points[:1] if element.tag == "Shape" else points
    start, end = number(element, "StartAngle"), number(element, "EndAngle", 360)
    angles = np.radians(np.linspace(start, end if end > start else end + 360, 49))
    radius = number(curve, "Radius")
    across, up = number(curve, "PrimaryAxis", radius), number(curve, "SecondaryAxis", radius)
    return _placing(curve).transform(np.column_stack([across * np.cos(angles), up * np.sin(angles)]))


def _pen(element: Any) -> tuple[tuple[float, ...], float, str]:
    pen = element.find(".//Presentation")
    if pen is None:
        return (0, 0, 0), 0, "solid"
    colour = tuple(min(max(number(pen, name), 0), 1) for name in "RGB")
    dashes = "solid" if pen.get("LineType", "0") in ("0", "Solid") else "dashed"
    # White lettering is meant for a dark screen.
    return (0, 0, 0) if min(colour) > 0.9 else colour, number(pen, "LineWeight"), dashes


def _write(axes: Any, element: Any, place: Affine2D, points_in_a_unit: float) -> None:
    location, justification = element.find("Position/Location"), element.get("Justification", "LeftBottom")
    if location is None or not (text := element.get("String", "")[:1000]):
        return
    across = next((each for each in _ALIGNMENTS["ha"] if justification.startswith(each)), "Left")
    up = next((each for each in _ALIGNMENTS["va"] if justification.endswith(each)), "Bottom")
    axes.text(
        *place.transform(point(location)),
        text,
        size=min(max(number(element, "Height") * points_in_a_unit * _LETTER_SIZE, 1), 400),
        color=_pen(element)[0],
        rotation=number(element, "TextAngle") + math.degrees(_turn(element)),
        rotation_mode="anchor",
        ha=across.lower(),
        va=up.lower(),
        parse_math=False,
    )
