"""Word. python-docx makes the frame, and the tables are written into it as the file is packed."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import datetime
from typing import Any

import docx
from django.utils.translation import gettext as _
from docx.enum.section import WD_ORIENT
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm
from lxml import etree

from jobs.tasks import Progress
from reports.document import Block, Document, Image, Picture, Table
from reports.images import bytes_of
from reports.options import Options
from reports.rendering import layout, word_styles, word_xml
from reports.rendering.layout import Page, page_of, printable

_STYLES = {"page": "Heading 2", "heading": "Heading 2", "subheading": "Heading 3", "note": "Note"}
_BODY = "word/document.xml"
# Text cannot imitate this: its "<" is escaped.
_TABLE_PLACE = "table"
_PICTURE_PIXELS = 2000


def write(document: Document, options: Options, progress: Progress) -> bytes:
    progress(0, _("Laying out the pages"))
    frame = _Frame(document, options)
    saved, output = io.BytesIO(), io.BytesIO()
    frame.word.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            if name != _BODY:
                target.writestr(name, source.read(name))
                continue
            around = source.read(name).split(f"<!--{_TABLE_PLACE}-->".encode())
            with target.open(name, "w") as body:
                for index, (before, table) in enumerate(zip(around, [*frame.tables, ()], strict=True)):
                    progress(index / len(around), _("Saving the file"))
                    body.write(before)
                    body.writelines(piece.encode() for piece in table)
    return output.getvalue()


class _Frame:
    def __init__(self, document: Document, options: Options) -> None:
        self.word: Any = docx.Document()
        self.tables: list[Iterator[str]] = []
        self._document, self._paper = document, options.paper
        self._logo = document["logo"] if options.logo else None
        self._page: Page | None = None
        self._headings: list[tuple[int, str]] = []
        sections = layout.numbered(document["sections"], options.sections)
        has_contents = "contents" in options.sections and bool(sections)
        word_styles.set_styles(self.word, options.paper, document["language"])
        word_styles.set_settings(self.word, has_contents=has_contents)
        about = self.word.core_properties
        about.title, about.author = layout.shortened(document["title"], 250), printable(document["author"])
        about.comments, about.created = "", datetime.fromisoformat(document["date"])
        about.modified = about.created
        if "cover" in options.sections or not sections:
            self._add_cover()
        contents = None
        if has_contents:
            self._start_pages(page_of(options.paper))
            self.word.add_paragraph(document["words"]["contents"], "TOC Heading")
            contents = self.word.add_paragraph(style="Gap")
        for index, (number, section) in enumerate(sections):
            page = page_of(options.paper, landscape=section["landscape"])
            if (
                not index
                or page != self._page
                or section["landscape"]
                or layout.has_sheets(sections[index - 1][1])
            ):
                self._start_pages(page)
            self._add_heading(f"{number}  {section['title']}", 1)
            for block in section["blocks"]:
                self._add(block, page)
        if contents is not None:
            self._fill_contents(contents)

    def _start_pages(self, page: Page, *, furnished: bool = True) -> None:
        section = self.word.add_section() if self._page else self.word.sections[0]
        if self._page:
            self.word.paragraphs[-1].style = "Gap"
        self._page = page
        section.orientation = WD_ORIENT.LANDSCAPE if page.width > page.height else WD_ORIENT.PORTRAIT
        section.page_width, section.page_height = Mm(page.width), Mm(page.height)
        section.left_margin = section.right_margin = Mm(page.side)
        section.top_margin, section.bottom_margin = Mm(page.top), Mm(page.bottom)
        section.header_distance = section.footer_distance = Mm(9 * page.scale)
        if not furnished:
            return
        section.header.is_linked_to_previous = section.footer.is_linked_to_previous = False
        header, footer = section.header.paragraphs[0], section.footer.paragraphs[0]
        for paragraph in (header, footer):
            paragraph.paragraph_format.tab_stops.add_tab_stop(Mm(page.room), WD_TAB_ALIGNMENT.RIGHT)
        header.add_run(layout.shortened(self._document["title"])).bold = True
        header.add_run(f" · {self._document['subtitle']}\t")
        if self._logo:
            _add_image(header, self._logo, layout.fitted(self._logo, 30 * page.scale, 8 * page.scale))
        footer.add_run(printable(self._document["reference"]) + "\t")
        codes = {"{page}": "PAGE", "{pages}": "NUMPAGES"}
        for part in re.split(r"(\{\w+\})", self._document["words"]["page"]):
            _add_xml(footer, word_xml.field(codes[part], "1") if part in codes else word_xml.run(part))

    def _add_cover(self) -> None:
        page = page_of(self._paper)
        self._start_pages(page, furnished=False)
        first = self.word.add_paragraph()
        if self._logo:
            _add_image(first, self._logo, layout.fitted(self._logo, 70 * page.scale, 28 * page.scale))
        self.word.add_paragraph(self._document["subtitle"], "Subtitle")
        title = self.word.add_paragraph(printable(self._document["title"]), "Title")
        if len(self._document["title"]) > 80:
            title.paragraph_format.space_after = Mm(15)
        self._add_table(self._document["cover"], page)

    def _add(self, block: Block, page: Page) -> None:
        if block["type"] == "table":
            self._add_table(block, page)
        elif block["type"] == "pictures":
            self._add_pictures(block["pictures"], page)
        elif block["type"] in ("page", "heading"):
            paragraph = self._add_heading(block["text"], 2)
            paragraph.paragraph_format.page_break_before = block["type"] == "page"
        else:
            self.word.add_paragraph(printable(block["text"]), _STYLES.get(block["type"]))

    def _add_heading(self, text: str, level: int) -> Any:
        paragraph = self.word.add_paragraph(style=f"Heading {level}")
        mark = len(self._headings)
        start = f'<w:bookmarkStart w:id="{mark}" w:name="{_bookmark(mark)}"/>'
        _add_xml(paragraph, f'{start}{word_xml.run(text)}<w:bookmarkEnd w:id="{mark}"/>')
        self._headings.append((level, text))
        return paragraph

    def _add_table(self, table: Table, page: Page) -> None:
        # Word joins two tables that have no paragraph between them.
        self.word.add_paragraph(style="Gap")._p.addprevious(etree.Comment(_TABLE_PLACE))
        style = "SmallTableText" if page.width > page.height or table.get("small") else "TableText"
        self.tables.append(word_xml.table_xml(table, layout.for_table(table, page), style))

    def _add_pictures(self, pictures: list[Picture], page: Page) -> None:
        frame = self.word.add_table(1, len(pictures))
        frame.rows[0]._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
        for picture, cell in zip(pictures, frame.rows[0].cells, strict=True):
            # Less the margins of its cell.
            width = min(layout.picture_width(picture, page), page.room / len(pictures) - 4)
            _add_image(cell.paragraphs[0], picture["image"], width)
            if picture["caption"]:
                cell.add_paragraph(printable(picture["caption"]), "Caption")
            for paragraph in cell.paragraphs:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
        self.word.add_paragraph(style="Gap")

    def _fill_contents(self, end: Any) -> None:
        for mark, (level, text) in enumerate(self._headings):
            entry = end.insert_paragraph_before(style=f"toc {level}")
            number = word_xml.field(f"PAGEREF {_bookmark(mark)} \\h")
            link = f'<w:hyperlink w:anchor="{_bookmark(mark)}">{word_xml.run(text)}<w:r><w:tab/></w:r>'
            _add_xml(entry, f"{link}{number}</w:hyperlink>")


def _bookmark(number: int) -> str:
    return f"_Toc{number + 1:06d}"


def _add_xml(paragraph: Any, xml: str) -> None:
    paragraph._p.extend(parse_xml(f"<w:p {nsdecls('w')}>{xml}</w:p>"))


def _add_image(paragraph: Any, image: Image, width: float) -> None:
    content = _as_png(image) if image["format"] == "svg" else bytes_of(image)
    paragraph.add_run().add_picture(io.BytesIO(content), Mm(width), Mm(width / image["aspect"]))


def _as_png(image: Image) -> bytes:
    """Word needs a bitmap, and Typst draws SVG without any system library."""
    import typst

    from reports.rendering.fonts import typst_fonts

    source = b"#set page(width: auto, height: auto, margin: 0pt)\n#image(bytes(sys.inputs.svg), width: 1in)"
    dots = _PICTURE_PIXELS * min(image["aspect"], 1)
    return typst.compile(
        source, format="png", ppi=dots, font_paths=typst_fonts(), sys_inputs={"svg": image["data"]}
    )
