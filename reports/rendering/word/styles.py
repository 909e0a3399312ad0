"""Named styles. A client's template keeps its own, and is given only those that it lacks."""

import re
from typing import Any, NamedTuple

from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from hazop.methods.languages import language_of
from hazop.methods.matrix import text_colour_on
from hazop.spreadsheets.tables import ACCENT, QUIET
from reports.rendering.word.looks import Look, Looks

# Every system has Arial or its twin. It is wider than the PDF's font, so it is set smaller.
ARIAL = 0.92
ALARM = "#b3261e"
GAP, CELL_SPACE, CELL_PITCH = 6, 2, 1.2
# Size, space before and space after, all in points on A4; colour; bold.
_STYLES = {
    "Normal": (10, 0, 6, "", False),
    "Title": (26, 12, 130, ACCENT, True),
    "Subtitle": (14, 120, 6, QUIET, False),
    "Heading 1": (16, 16, 6, ACCENT, True),
    "Heading 2": (12.5, 10, 5, ACCENT, True),
    "Heading 3": (11, 7, 4, ACCENT, True),
    "TOC Heading": (16, 10, 8, ACCENT, True),
    "toc 1": (10, 4, 0, "", True),
    "toc 2": (10, 0, 0, "", False),
    "List Paragraph": (10, 0, 4, "", False),
    "Caption": (9, 2, 4, QUIET, False),
    "Header": (8, 0, 0, QUIET, False),
    "Footer": (8, 0, 0, QUIET, False),
    "Note": (8.5, 0, 5, QUIET, False),
}
# The layout rests on these, so they are set in a template too.
_OWN = ("Gap", "Picture", "Table Text")


class Style(NamedTuple):
    id: str
    look: Look


class Styles:
    def __init__(self, word: Any, scale: float, language: str, *, is_template: bool) -> None:
        self._word = word
        self._named = {
            (each.name or "").lower(): each for each in word.styles if each.type == WD_STYLE_TYPE.PARAGRAPH
        }
        for name, (size, before, after, colour, bold) in _STYLES.items():
            if not is_template or name.lower() not in self._named:
                style = self._set(name, round(size * ARIAL * scale * 2) / 2, before * scale, after * scale)
                style.font.bold = bold
                if colour:
                    style.font.color.rgb = RGBColor.from_string(colour[1:].upper())
                if name.startswith("Heading"):
                    _make_heading(style, int(name[-1]))
                if not is_template:
                    style.font.name = "Arial"
        self._set("Gap", 2, 0, 0).paragraph_format.line_spacing = Pt(GAP)
        self._set("Picture", 2, CELL_SPACE, 0)
        self._set("Table Text", 8.5, CELL_SPACE, 0).paragraph_format.line_spacing = Pt(8.5 * CELL_PITCH)
        if not is_template:
            spelling = OxmlElement("w:lang", {qn("w:val"): language_of(language).spelling})
            self._named["normal"].element.rPr.append(spelling)
        self.looks = Looks(word)
        ids = {name: self._named[name.lower()].style_id for name in (*_STYLES, *_OWN)}
        self._styles = {name: Style(each, self.looks.of(each)) for name, each in ids.items()}
        self.accent = self._heading_colour()

    def __getitem__(self, name: str) -> Style:
        return self._styles[name]

    def _set(self, name: str, size: float, before: float, after: float) -> Any:
        if name.lower() not in self._named:
            added = self._word.styles.add_style(
                name, WD_STYLE_TYPE.PARAGRAPH, builtin=name not in (*_OWN, "Note")
            )
            added.base_style = self._named.get("normal")
            self._named[name.lower()] = added
        style = self._named[name.lower()]
        for inherited in style.element.xpath("w:rPr | w:pPr"):
            style.element.remove(inherited)
        style.font.size = Pt(size)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
        spacing.left_indent = spacing.right_indent = spacing.first_line_indent = 0
        spacing.alignment = 0
        return style

    def _heading_colour(self) -> str:
        """For the headers of tables, if white can be read on it."""
        given = self._named["heading 1"].element.xpath("w:rPr/w:color/@w:val")
        colour = f"#{given[0]}" if given and re.fullmatch("[0-9a-fA-F]{6}", given[0]) else ACCENT
        return ACCENT if text_colour_on(colour) == "#000000" else colour


def _make_heading(style: Any, level: int) -> None:
    style.paragraph_format.keep_with_next = True
    style.element.pPr.append(OxmlElement("w:outlineLvl", {qn("w:val"): str(level - 1)}))
