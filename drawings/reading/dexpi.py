"""A DEXPI P&ID (Proteus XML): opening it safely, and its tags. dexpi_picture.py draws it."""

import io
import math
import re
from collections.abc import Iterator
from typing import Any

from lxml import etree

from drawings.methods.matching import one_tag
from drawings.reading.found import Box, FoundTag, as_fractions, names_in
from hazop.methods import tags

MOST_ELEMENTS = 1_000_000
MOST_DEPTH = 60

# The attributes that hold a whole tag, and whether it is an instrument's.
_WHOLE = {"TagName": False, "ActuatingSystemNumber": True, "PositionNumber": False}
_INSTRUMENT = (
    "ProcessInstrumentationFunctionCategory",
    "ProcessInstrumentationFunctionModifier",
    "ProcessInstrumentationFunctions",
)
# These have names too.
_NO_ITEM = re.compile(
    r"Nozzle|MetaData|PipingNetwork|Loop|Connector|InformationFlow|SignalLine|Drawing|Plant|Node|Label"
)
_EQUIPMENT = ("TagNamePrefix", "TagNameSequenceNumber", "TagNameSuffix")


class NotDexpi(ValueError):
    """Its argument is `damaged`, `doctype`, `other_xml`, `elements` or `depth`."""


class Plant:
    def __init__(self, content: bytes) -> None:
        self.root = _parsed(content)
        self.shapes = {each.get("ComponentName"): each for each in self.root.iterfind("ShapeCatalogue/*")}
        self.extent = self._extent()

    def _extent(self) -> Box:
        """Least x and y, then greatest, in the file's units. Its y grows upwards."""
        corners = [point(each) for each in self.root.iterfind("Drawing/Extent/*")]
        if len(set(corners)) < 2:
            drawn = (each for part in self.parts() for each in part.iter("Coordinate", "Location"))
            corners = [point(each) for each in drawn] or [(0, 0), (420, 297)]
        xs, ys = zip(*corners, strict=True)
        margin = 0.0 if len(corners) == 2 else 0.04 * max(max(xs) - min(xs), max(ys) - min(ys), 1e-6)
        return (
            min(xs) - margin,
            min(ys) - margin,
            max(max(xs) + margin, min(xs) + 1e-6),
            max(max(ys) + margin, min(ys) + 1e-6),
        )

    def parts(self) -> list[Any]:
        return [each for each in self.root if each.tag != "ShapeCatalogue"]

    def tags(self) -> list[FoundTag]:
        found: dict[str, FoundTag] = {}
        for item in (each for part in self.parts() for each in part.iter() if _is_item(each)):
            for name, is_instrument in _names(item):
                kind = item.get("ComponentClass") or item.tag
                for tag in map(one_tag, names_in(name)):
                    # A pump may be PA-101.
                    acts = is_instrument or (tag.is_instrument and item.tag != "Equipment")
                    each = FoundTag(str(tag), self._box_of(item, tag.key), acts, kind)
                    # A loop's name may come before the valve or bubble that is drawn.
                    if tag.key not in found or (each.box and not found[tag.key].box):
                        found[tag.key] = each
        return list(found.values())

    def _box_of(self, item: Any, key: str) -> Box | None:
        """Round its label, or else its symbol."""
        labels = (each for each in item.iter("Text") if tags.key(each.get("String", "")) == key)
        label = next(labels, None)
        place = (item if label is None else label).find(".//Position/Location")
        if place is None:
            corners = [point(each) for each in item.iterfind("Extent/*")]
            if len(corners) != 2:
                return None
            centre = (corners[0][0] + corners[1][0]) / 2, (corners[0][1] + corners[1][1]) / 2
        else:
            centre = point(place)
        left, bottom, right, top = self.extent
        (x, y), across = centre, 0.012 * (right - left)
        half = (across, across)
        if label is not None:
            tall = number(label, "Height", across)
            half = (0.33 * tall * len(label.get("String")), 0.7 * tall)
            half = half[::-1] if number(label, "TextAngle") % 180 == 90 else half
        box = (x - left - half[0], top - y - half[1], x - left + half[0], top - y + half[1])
        return as_fractions(box, right - left, top - bottom)


def _is_item(element: Any) -> bool:
    is_named = element.get("ID") or element.get("TagName") or element.get("ComponentClass")
    return bool(is_named) and not _NO_ITEM.search(element.tag)


def _names(item: Any) -> Iterator[tuple[str, bool]]:
    values = {
        each.get("Name", "").removesuffix("AssignmentClass"): each.get("Value", "").strip()
        for each in item.iterfind("GenericAttributes/GenericAttribute")
    }
    letters = "".join(values.get(name, "") for name in _INSTRUMENT)
    if letters and (digits := values.get("ProcessInstrumentationFunctionNumber")):
        yield f"{letters}-{digits}", True
    elif named := [
        (values[name], is_instrument) for name, is_instrument in _WHOLE.items() if values.get(name)
    ]:
        yield named[0]
    elif whole := item.get("TagName", "").strip() or "".join(values.get(name, "") for name in _EQUIPMENT):
        yield whole, "Instrument" in item.tag


def number(element: Any, name: str, default: float = 0.0) -> float:
    try:
        value = float(element.get(name, default))
    except ValueError:
        return default
    return value if math.isfinite(value) else default


def point(element: Any) -> tuple[float, float]:
    return number(element, "X"), number(element, "Y")


def _parsed(content: bytes) -> Any:
    options: dict[str, Any] = {"resolve_entities": False, "no_network": True, "load_dtd": False}
    events = etree.iterparse(
        io.BytesIO(content), ("start", "end"), remove_comments=True, remove_pis=True, **options
    )
    root, count, depth = None, 0, 0
    try:
        for event, element in events:
            if event == "end":
                element.tag = element.tag.rpartition("}")[2]
                depth -= 1
                continue
            count, depth = count + 1, depth + 1
            if root is None:
                root = element
                if element.getroottree().docinfo.doctype:
                    raise NotDexpi("doctype")
                if element.tag.rpartition("}")[2] != "PlantModel":
                    raise NotDexpi("other_xml")
            if count > MOST_ELEMENTS or depth > MOST_DEPTH:
                raise NotDexpi("depth" if depth > MOST_DEPTH else "elements")
    except etree.XMLSyntaxError as error:
        # The parser reads ahead, and may reach its own limit first.
        raise NotDexpi("depth" if "Excessive depth" in str(error) else "damaged") from None
    return root
