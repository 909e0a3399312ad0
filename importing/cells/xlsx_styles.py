"""What an xlsx file's styles do to the meaning of a cell."""

import operator
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from lxml import etree

from importing.cells.number_formats import built_in_format, changes_what_is_shown
from importing.cells.packages import Package, attribute, is_on

# The colours of Excel's old palette that matrices are painted in.
_INDEXED = {10: "ff0000", 11: "00ff00", 13: "ffff00", 16: "800000", 17: "008000", 42: "ccffcc", 43: "ffff99"}
_INDEXED |= {50: "99cc00", 51: "ffcc00", 52: "ff9900", 53: "ff6600", 57: "339966", 2: "ff0000", 3: "00ff00"}
_COMPARISONS: dict[str, Callable[..., bool]] = {
    "equal": operator.eq,
    "lessThan": operator.lt,
    "lessThanOrEqual": operator.le,
    "greaterThan": operator.gt,
    "greaterThanOrEqual": operator.ge,
    "between": lambda value, low, high: min(low, high) <= value <= max(low, high),
}


class Style(NamedTuple):
    is_struck: bool = False
    number_format: str = ""
    fill: str = ""


class Styles:
    def __init__(self, package: Package) -> None:
        root = package.tree("xl/styles.xml")
        scheme = package.tree("xl/theme/theme1.xml").iterfind(".//{*}clrScheme/*/*")
        self._theme = [each.get("lastClr") or each.get("val", "") for each in scheme]
        palette = root.iterfind("{*}colors/{*}indexedColors/*")
        self._indexed = _INDEXED | dict(enumerate(each.get("rgb", "")[-6:] for each in palette))
        struck = [is_on(font.find("{*}strike")) for font in root.iterfind("{*}fonts/*")]
        fills = [self._solid(fill) for fill in root.iterfind("{*}fills/*")]
        formats = {each.get("numFmtId"): each.get("formatCode", "") for each in root.iterfind("{*}numFmts/*")}
        self.by_index: dict[int, Style] = {}
        for index, each in enumerate(root.iterfind("{*}cellXfs/*")):
            font, fill = int(each.get("fontId", 0)), int(each.get("fillId", 0))
            code = formats.get(each.get("numFmtId")) or built_in_format(int(each.get("numFmtId", 0)))
            self.by_index[index] = Style(
                any(struck[font : font + 1]),
                code if changes_what_is_shown(code) else "",
                "".join(fills[fill : fill + 1]),
            )
        self._conditional = [self._colour(each.find(".//{*}bgColor")) for each in root.iterfind("{*}dxfs/*")]

    def rules(self, block: etree._Element) -> Iterator[tuple[Callable[[float], bool], str]]:
        """Conditional formats that colour a number by its size, the strongest first."""
        for rule in sorted(block.iter("{*}cfRule"), key=lambda rule: int(rule.get("priority", 0))):
            texts = [each.text or "" for each in rule.iter("{*}formula")]
            test, at = _COMPARISONS.get(rule.get("operator", "")), int(rule.get("dxfId", -1))
            is_whole = len(texts) == 1 + (rule.get("operator") == "between")
            if test and is_whole and all(re.fullmatch(r"\d+(?:\.\d+)?", text) for text in texts):
                yield _bound(test, [*map(float, texts)]), "".join(self._conditional[at : at + 1])

    def _solid(self, fill: etree._Element) -> str:
        is_solid = attribute(fill.find("{*}patternFill"), "patternType") == "solid"
        return self._colour(fill.find(".//{*}fgColor")) if is_solid else ""

    def _colour(self, element: etree._Element | None) -> str:
        if element is None:
            return ""
        theme = int(element.get("theme", -1))
        # The first four of a theme are its text and its background.
        rgb = element.get("rgb", "")[-6:] or self._indexed.get(int(element.get("indexed", -1)), "")
        rgb = rgb or "".join(self._theme[theme : theme + 1] if theme > 3 else ())
        return f"#{rgb.lower()}" if re.fullmatch("[0-9a-fA-F]{6}", rgb) else ""


def _bound(test: Callable[..., bool], limits: list[float]) -> Callable[[float], bool]:
    return lambda value: test(value, *limits)
