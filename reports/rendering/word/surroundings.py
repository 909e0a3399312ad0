"""Making room in a template: what comes before the body, what comes after it, and how many pages go first."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from lxml import etree

from reports.placeholders import CONTENTS
from reports.rendering.word import template
from reports.rendering.word.looks import TWIPS, Looks, number
from reports.rendering.word.paging import Pager

# Comments mark these places. Text cannot imitate one: its "<" is escaped.
BODY_MARK, CONTENTS_MARK = "guideword-body", "guideword-contents"
_PAGE_BREAKS = "w:r/w:br[@w:type='page']"
_SHOWN = ".//w:t[normalize-space()] | .//w:drawing | .//w:pict | .//w:object | .//w:sectPr"
# Heights are the most that a thing takes, and whoever made a cover made it fit.
_LIKELY, _NEARLY_FULL = 0.88, 0.8


class Surroundings:
    """The body gets sections of its own, after the model of the one in which {{report}} stood."""

    def __init__(self, word: Any, place: Any) -> None:
        self._body = word.element.body
        _lift(place, self._body)
        self._section = template.section_of(place)
        self.model = deepcopy(self._section)
        self.has_contents = self._mark_contents(place)
        self._mark: Any = etree.Comment(BODY_MARK)
        place.addprevious(self._mark)
        self._body.remove(place)
        self._end_what_precedes()
        self.has_front = self._mark.getprevious() is not None
        self.is_last = self._start_what_follows(ends_section=bool(place.xpath("w:pPr/w:sectPr")))

    def close(self, last: Any) -> None:
        """With nothing after the body, its last section is the document's last."""
        self._body.replace(self._body.get_or_add_sectPr(), last)

    def count_front(self, pager: Pager, looks: Looks, place_contents: Callable[[], None]) -> bool:
        """Brings the pager to the body's first page. False if the count is a guess."""
        front = list(self._mark.itersiblings(preceding=True))[::-1]
        waiting, is_sure, is_first = list[Any](), True, True
        for element in (each for top in front for each in _blocks(top)):
            waiting.append(element)
            if element.tag == qn("w:p") and (ends := element.xpath("w:pPr/w:sectPr")):
                _begin(pager, ends[0], is_first=is_first)
                is_sure &= _count(waiting, ends[0], pager, looks, place_contents)
                waiting, is_first = [], False
        if self.has_front:
            pager.turn()
        pager.page = _first_number(self.model) or pager.page
        return is_sure

    def _mark_contents(self, place: Any) -> bool:
        """A table of contents that the template has, or {{contents}}, is where ours goes."""
        tops = list(place.itersiblings(preceding=True))[::-1]
        paragraphs = [each for top in tops for each in _blocks(top) if each.tag == qn("w:p")]
        for index, first in enumerate(paragraphs):
            code = "".join(first.xpath(".//w:instrText/text() | w:fldSimple/@w:instr")).strip()
            if (code.startswith("TOC") and "\\c" not in code) or CONTENTS in template.names_in(first):
                _lift(first, self._body)
                first.addprevious(etree.Comment(CONTENTS_MARK))
                _remove_field(paragraphs[index:])
                return True
        return False

    def _end_what_precedes(self) -> None:
        while _is_blank(before := self._mark.getprevious()):
            self._body.remove(before)
        if before is None or (before.tag == qn("w:p") and before.xpath("w:pPr/w:sectPr")):
            return
        if before.tag == qn("w:p"):
            for trailing in before.xpath(
                f"{_PAGE_BREAKS}[not(following-sibling::w:t | ../following-sibling::*//w:t)]"
            ):
                trailing.getparent().remove(trailing)
        end: Any = OxmlElement("w:p")
        end.get_or_add_pPr().append(OxmlElement("w:spacing", {qn("w:line"): "20", qn("w:lineRule"): "exact"}))
        end.pPr.append(deepcopy(self.model))
        self._mark.addprevious(end)
        _go_on(self.model)

    def _start_what_follows(self, *, ends_section: bool) -> bool:
        while _is_blank(after := self._mark.getnext()):
            self._body.remove(after)
        if after is None or after.tag == qn("w:sectPr"):
            return not ends_section or after is None
        if ends_section:
            return False
        if after.tag == qn("w:p") and after.xpath("w:pPr/w:sectPr") and len(after.xpath(_SHOWN)) == 1:
            self._body.remove(after)
            return False
        if after.tag == qn("w:p"):
            for leading in after.xpath(
                f"{_PAGE_BREAKS}[not(preceding-sibling::w:t | ../preceding-sibling::*//w:t)]"
            ):
                leading.getparent().remove(leading)
        _go_on(self._section)
        return False


def _go_on(section: Any) -> None:
    """For a later part of a section that has been cut up."""
    for each in section.xpath("w:titlePg | w:type"):
        section.remove(each)
    for numbers in section.xpath("w:pgNumType"):
        numbers.attrib.pop(qn("w:start"), None)


def _lift(paragraph: Any, body: Any) -> None:
    """Out of any content control, whose other content takes the control's place."""
    while paragraph.getparent() is not body:
        holder = paragraph.getparent()
        outer = holder.getparent() if holder.tag == qn("w:sdtContent") else holder
        for child in list(holder):
            outer.addprevious(child)
        outer.getparent().remove(outer)


def _blocks(element: Any) -> Iterator[Any]:
    if element.tag in (qn("w:sdt"), qn("w:sdtContent")):
        yield from (each for child in element for each in _blocks(child))
    else:
        yield element


def _is_blank(element: Any) -> bool:
    """A page break alone is blank too: the body's sections start pages by themselves."""
    if element is not None and element.tag in (qn("w:proofErr"), qn("w:bookmarkEnd"), qn("w:bookmarkStart")):
        return True
    return element is not None and element.tag == qn("w:p") and not element.xpath(_SHOWN)


def _remove_field(paragraphs: list[Any]) -> None:
    depth = 0
    for paragraph in paragraphs:
        marks = paragraph.xpath(".//w:fldChar/@w:fldCharType")
        depth += marks.count("begin") - marks.count("end")
        if paragraph.xpath(f"w:pPr/w:sectPr | {_PAGE_BREAKS}"):
            for child in paragraph.xpath("*[not(self::w:pPr or w:br[@w:type='page'])]"):
                paragraph.remove(child)
        else:
            paragraph.getparent().remove(paragraph)
        if depth <= 0:
            return


def length(section: Any, path: str, name: str, default: float) -> float:
    """In points."""
    return sum(map(number, section.xpath(f"w:{path}/@w:{name}"))) / TWIPS or default


def _first_number(section: Any) -> int:
    return int(sum(map(number, section.xpath("w:pgNumType/@w:start"))))


def _begin(pager: Pager, section: Any, *, is_first: bool) -> None:
    kind = "".join(section.xpath("w:type/@w:val"))
    if not is_first and kind != "continuous":
        pager.turn()
        pager.page += kind == ("evenPage" if pager.page % 2 else "oddPage")
    pager.page = _first_number(section) or pager.page
    margins = sum(length(section, "pgMar", side, 72) for side in ("top", "bottom"))
    pager.room = max(length(section, "pgSz", "h", 792) - margins, 100)


def _count(
    blocks: list[Any], section: Any, pager: Pager, looks: Looks, place_contents: Callable[[], None]
) -> bool:
    margins = sum(length(section, "pgMar", side, 72) for side in ("left", "right"))
    width, is_sure = length(section, "pgSz", "w", 612) - margins, True
    for block in blocks:
        is_paragraph = block.tag == qn("w:p")
        if block.tag is etree.Comment and block.text == CONTENTS_MARK:
            place_contents()
        if is_paragraph and pager.used and looks.of_paragraph(block).starts_page:
            pager.turn()
        breaks = block.xpath(_PAGE_BREAKS) if is_paragraph else []
        height = looks.height(block, width) * _LIKELY
        is_sure &= pager.used + height < pager.room * _NEARLY_FULL
        pager.flow(height * (not breaks))
        for _each in breaks:
            pager.turn()
    return is_sure
