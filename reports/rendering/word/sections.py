"""Word's sections: the paper, margins, header and footer of each run of pages."""

import io
import re
from copy import deepcopy
from dataclasses import replace
from typing import Any

from docx.enum.section import WD_HEADER_FOOTER_INDEX as KINDS
from docx.enum.section import WD_ORIENT
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Twips

from reports.document import Document
from reports.images import bytes_of
from reports.options import Options
from reports.rendering import layout
from reports.rendering.layout import MM_PER_POINT, Page
from reports.rendering.word import markup
from reports.rendering.word.looks import number
from reports.rendering.word.styles import ALARM, Styles
from reports.rendering.word.surroundings import length

_STORIES = ("header", "footer")
# Out of the flow, at the head of the page, so that it moves nothing.
_MARK_FRAME = (
    '<w:framePr w:w="6000" w:wrap="around" w:vAnchor="page" w:hAnchor="page" w:xAlign="center" w:y="240"/>'
    '<w:spacing w:before="0" w:after="0" w:line="220" w:lineRule="exact"/><w:jc w:val="center"/>'
)
_WIDTHS = ".//w:gridCol | .//w:tcW[@w:type='dxa'] | .//w:tblW[@w:type='dxa']"


def name_every_header(word: Any) -> None:
    """A section inherits what it does not name, and must not inherit it from the body's sections."""
    inherited: dict[tuple[str, str], Any] = {}
    for section in word.element.sectPr_lst:
        own = {
            (each.tag, each.get(qn("w:type"))): each
            for each in section.xpath("w:headerReference | w:footerReference")
        }
        for key in inherited.keys() - own.keys():
            section.insert(0, deepcopy(inherited[key]))
        inherited |= own


class Sections:
    def __init__(self, word: Any, document: Document, options: Options, styles: Styles, model: Any) -> None:
        """`model` is the template's section, if there is one."""
        self._word, self._document, self._options, self._styles = word, document, options, styles
        self._model = model
        self._made: dict[Page, tuple[Any, Page]] = {}

    def bare(self, page: Page) -> Any:
        return shaped(OxmlElement("w:sectPr"), page)

    def of(self, page: Page) -> tuple[Any, Page]:
        """The section's properties, and the page with the margins that they leave."""
        if page not in self._made:
            self._made[page] = self._make(page)
        section, page = self._made[page]
        return deepcopy(section), page

    def mark(self, sections: list[Any], words: str) -> None:
        """Puts the words in every header that a page can have, and gives a section those that it lacks."""
        has_even = self._word.settings.odd_and_even_pages_header_footer
        marked = set[str]()
        for section in sections:
            kinds = [KINDS.PRIMARY, *[KINDS.FIRST_PAGE] * section.titlePg_val, *[KINDS.EVEN_PAGE] * has_even]
            for story, kind in ((story, kind) for story in _STORIES for kind in kinds):
                if getattr(section, f"get_{story}Reference")(kind) is None:
                    self._add(section, story, kind, markup.paragraph(self._styles["Gap"].id))
            for relation in set(section.xpath("w:headerReference/@r:id")) - marked if words else ():
                run = markup.run(words, f'{markup.BOLD}{markup.colour(ALARM)}<w:sz w:val="19"/>')
                mark = parsed(markup.paragraph(self._styles["Gap"].id, run, _MARK_FRAME))
                self._word.part.related_parts[relation].element.insert(0, mark)
                marked.add(relation)

    def _make(self, page: Page) -> tuple[Any, Page]:
        section: Any = OxmlElement("w:sectPr")
        distances = [9 * page.scale] * 2
        if self._model is not None:
            page, distances = self._as_in_template(section, page)
        for story in _STORIES:
            if getattr(section, f"get_{story}Reference")(KINDS.PRIMARY) is None:
                self._add_own(section, story, page)
        margins = []
        for story, distance, margin in zip(_STORIES, distances, (page.top, page.bottom), strict=True):
            parts = (
                self._word.part.related_parts[each] for each in section.xpath(f"w:{story}Reference/@r:id")
            )
            tallest = max(self._styles.looks.height(each.element, page.room / MM_PER_POINT) for each in parts)
            # A header that is taller than its margin would push the body down by an unknown amount.
            margins.append(min(max(margin, distance + tallest * MM_PER_POINT + 1), page.height * 0.42))
        page = replace(page, top=margins[0], bottom=margins[1])
        shaped(section, page, distances)
        return section, page

    def _as_in_template(self, section: Any, page: Page) -> tuple[Page, list[float]]:
        def margin(name: str, default: float = 72) -> float:
            return min(length(self._model, "pgMar", name, default) * MM_PER_POINT, 50)

        sides = margin("left") + margin("right")
        is_wide = page.width > page.height
        page = replace(
            page, top=margin("top"), bottom=margin("bottom"), side=page.side if is_wide else sides / 2
        )
        stretch = page.room / max(length(self._model, "pgSz", "w", 612) * MM_PER_POINT - sides, 50)
        for story in _STORIES:
            for kind in (KINDS.PRIMARY, KINDS.EVEN_PAGE):
                if (given := getattr(self._model, f"get_{story}Reference")(kind)) is not None:
                    self._copy(
                        self._word.part.related_parts[given.rId], self._add(section, story, kind, ""), stretch
                    )
        return page, [margin(story, 36) for story in _STORIES]

    def _copy(self, given: Any, part: Any, stretch: float) -> None:
        """Its tabs and tables follow the width of the page."""
        part._element = deepcopy(given.element)
        for each in given.rels.values():
            part.rels.add_relationship(
                each.reltype,
                each.target_ref if each.is_external else each.target_part,
                each.rId,
                each.is_external,
            )
        if abs(stretch - 1) < 0.01:
            return
        for each in part.element.xpath(_WIDTHS):
            each.set(qn("w:w"), str(round(number(each.get(qn("w:w"))) * stretch)))
        for paragraph in part.element.findall(qn("w:p")):
            styles = self._styles.looks.chain(paragraph.style or "")
            inherited = [tab for style in styles for tab in style.iter(qn("w:tab"))]
            own = paragraph.xpath("w:pPr/w:tabs/w:tab")
            cleared = {tab.get(qn("w:pos")) for tab in own if tab.get(qn("w:val")) == "clear"}
            stops = [tab for tab in (*own, *inherited) if tab.get(qn("w:pos")) not in cleared]
            if stops:
                paragraph.get_or_add_pPr()._remove_tabs()
                tabs = paragraph.pPr.get_or_add_tabs()
                for tab in inherited:
                    tabs.append(
                        OxmlElement("w:tab", {qn("w:val"): "clear", qn("w:pos"): tab.get(qn("w:pos"), "0")})
                    )
                for tab in map(deepcopy, stops):
                    tab.set(qn("w:pos"), str(round(number(tab.get(qn("w:pos"))) * stretch)))
                    tabs.append(tab)

    def _add_own(self, section: Any, story: str, page: Page) -> None:
        document, tab = self._document, "<w:r><w:tab/></w:r>"
        if story == "header":
            runs = markup.run(layout.shortened(document["title"], 55), markup.BOLD)
            runs += markup.run(f" · {document['subtitle']}") + tab
        else:
            codes = {"{page}": "PAGE", "{pages}": "NUMPAGES"}
            runs = markup.run(document["reference"]) + tab
            for words in re.split(r"(\{\w+\})", document["words"]["page"]):
                runs += markup.field(codes[words], "1") if words in codes else markup.run(words)
        style = self._styles[story.title()].id
        part = self._add(section, story, KINDS.PRIMARY, markup.paragraph(style, runs))
        paragraph = part.element[0]
        tabs = paragraph.pPr.get_or_add_tabs()
        for each in (tab for holder in self._styles.looks.chain(style) for tab in holder.iter(qn("w:tab"))):
            tabs.append(OxmlElement("w:tab", {qn("w:val"): "clear", qn("w:pos"): each.get(qn("w:pos"), "0")}))
        tabs.insert_tab_in_order(Twips(Mm(page.room).twips), WD_TAB_ALIGNMENT.RIGHT, None)
        for logo in filter(None, layout.logos(document, self._options)) if story == "header" else ():
            width = Mm(layout.fitted(logo, 22 * page.scale, 7 * page.scale))
            paragraph.append(parsed(markup.run("  ")))
            paragraph.add_r().add_drawing(part.new_pic_inline(io.BytesIO(bytes_of(logo)), width))

    def _add(self, section: Any, story: str, kind: Any, xml: str) -> Any:
        part, relation = getattr(self._word.part, f"add_{story}_part")()
        getattr(section, f"add_{story}Reference")(kind, relation)
        part.element[:] = [parsed(xml)] if xml else []
        return part


def shaped(section: Any, page: Page, distances: list[float] | None = None) -> Any:
    section.page_width, section.page_height = Mm(page.width), Mm(page.height)
    section.orientation = WD_ORIENT.LANDSCAPE if page.width > page.height else WD_ORIENT.PORTRAIT
    section.left_margin = section.right_margin = Mm(page.side)
    section.top_margin, section.bottom_margin = Mm(page.top), Mm(page.bottom)
    section.header, section.footer = map(Mm, distances or (9, 9))
    section.gutter = 0
    return section


def parsed(xml: str) -> Any:
    return parse_xml(f"<w:body {nsdecls('w')}>{xml}</w:body>")[0]
