"""Named styles, so that a client can restyle the whole report in Word."""

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from hazop.methods.languages import language_of
from reports.rendering.layout import ACCENT, QUIET, page_of

# Every system has Arial or its twin. It is wider than the PDF's font, so it is set smaller.
_ARIAL = 0.92
_BLACK = "#000000"
# Size, space before and space after, all in points on A4; colour; bold.
_STYLES = {
    "Normal": (10, 0, 6, _BLACK, False),
    "Title": (26, 12, 190, ACCENT, True),
    "Subtitle": (14, 150, 6, QUIET, False),
    "Heading 1": (16, 20, 8, ACCENT, True),
    "Heading 2": (12.5, 14, 5, ACCENT, True),
    "Heading 3": (11, 11, 4, ACCENT, True),
    "TOC Heading": (16, 0, 8, ACCENT, True),
    "toc 1": (10, 6, 1, _BLACK, True),
    "toc 2": (10, 0, 1, _BLACK, False),
    "Caption": (9, 2, 10, QUIET, False),
    "Note": (8.5, 2, 6, QUIET, False),
    "Header": (8, 0, 0, QUIET, False),
    "Footer": (8, 0, 0, QUIET, False),
    "Gap": (4, 0, 0, _BLACK, False),
}


def set_styles(word: Any, paper: str, language: str) -> None:
    upright, sideways = page_of(paper), page_of(paper, landscape=True)
    styles: dict[str, Any] = {
        name: (*(each * upright.scale for each in look[:3]), *look[3:]) for name, look in _STYLES.items()
    }
    styles["Table Text"] = (upright.table_size, 0, 1, _BLACK, False)
    styles["Small Table Text"] = (sideways.table_size, 0, 1, _BLACK, False)
    for name, (size, before, after, colour, bold) in styles.items():
        if name not in word.styles:
            added = word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.startswith("toc"))
            added.base_style = word.styles["Normal"]
        style = word.styles[name]
        # The template's theme fonts, tabs and rules would win over what is set here.
        for inherited in style.element.xpath(
            "w:rPr | w:pPr/w:tabs | w:pPr/w:pBdr | w:pPr/w:contextualSpacing"
        ):
            inherited.getparent().remove(inherited)
        style.font.name, style.font.size, style.font.bold = "Arial", Pt(round(size * _ARIAL * 2) / 2), bold
        style.font.color.rgb = RGBColor.from_string(colour[1:].upper())
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
    for name in ("toc 1", "toc 2"):
        tabs = word.styles[name].paragraph_format.tab_stops
        tabs.add_tab_stop(Mm(upright.room), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    word.styles["toc 2"].paragraph_format.left_indent = Mm(6)
    spelling = OxmlElement("w:lang", {qn("w:val"): language_of(language).spelling})
    word.styles["Normal"].element.rPr.append(spelling)


def set_settings(word: Any, *, has_contents: bool) -> None:
    """Only Word can know its own page numbers, so it is asked to fill in the contents on opening."""
    settings = word.settings.element
    for mode in settings.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")
    if has_contents:
        settings.find(qn("w:compat")).addprevious(OxmlElement("w:updateFields", {qn("w:val"): "true"}))
