"""The report's blocks as pieces to place on pages, and its contents."""

from collections.abc import Iterator
from dataclasses import replace

from reports.document import Block, Document, Image, Picture, Section, Words
from reports.options import Options
from reports.rendering import layout
from reports.rendering.layout import MM_PER_POINT, Page, printable
from reports.rendering.word import markup, tables
from reports.rendering.word.looks import CAUTION
from reports.rendering.word.markup import BOLD, ITALIC, TWIPS_PER_MM
from reports.rendering.word.media import Media
from reports.rendering.word.paging import Grid, TableLine, Text
from reports.rendering.word.styles import ALARM, Styles

Pieces = list[Text | Grid]

_STYLES = {"subheading": "Heading 3", "note": "Note", "warning": "Note", "paragraph": "Normal"}
# The numbers are typed, as in the PDF, so a template's own numbering of headings must not add to them.
_UNNUMBERED = '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="0"/></w:numPr>'
_LIST_INDENT = 18
# Text cannot imitate this: it is not printable.
_PAGE_NUMBER = "\x00"
_FIRST_BOOKMARK = 100_000


class Body:
    def __init__(self, document: Document, options: Options, styles: Styles) -> None:
        self._document, self._options, self._styles = document, options, styles
        self.media = Media()
        self._headings: list[tuple[int, str, Text]] = []
        self._entries: list[Text] = []

    def cover(self, page: Page) -> Pieces:
        pieces: Pieces = []
        if logos := list(filter(None, layout.logos(self._document, self._options))):
            sizes = [(each, layout.fitted(each, 65 * page.scale, 24 * page.scale)) for each in logos]
            cells = [
                (markup.paragraph(self._styles["Picture"].id, self.media.picture(*each), _aligned(side)))
                for each, side in zip(sizes, ("left", "right"), strict=False)
            ]
            pieces.append(_frame(cells, page, 24 * page.scale / MM_PER_POINT))
        title = self._document["title"]
        close = '<w:spacing w:after="200"/>' if len(title) > 80 else ""
        return [
            *pieces,
            self.text("Subtitle", self._document["subtitle"], page),
            replace(self.text("Title", title, page), properties=close, height=0),
            tables.grid_of(self._document["cover"], replace(page, table_size=page.text_size), self._styles),
        ]

    def control(self, page: Page, *, with_cover_facts: bool) -> Pieces:
        document, pieces = self._document, Pieces()
        if extract := document.get("extract"):
            pieces += self.blocks([Words(type="warning", text=extract)], page)
        if document.get("control") and layout.prints(document, self._options, "control"):
            pieces.append(replace(self.text("TOC Heading", document["words"]["control"], page), sticks=True))
            pieces += self.blocks([document["cover"]] * with_cover_facts + document["control"], page)
        return pieces

    def section(self, number: str, section: Section, page: Page) -> Pieces:
        title = self._heading(f"{number}  {section['title']}", 1, page)
        title.is_section = True
        has_contents = layout.prints(self._document, self._options, "contents")
        title.needs = layout.room_wanted(
            section, is_first=len(self._headings) == 1, after_contents=has_contents
        )
        return [title, *self.blocks(section["blocks"], page)]

    def blocks(self, blocks: list[Block], page: Page) -> Pieces:
        return [piece for index, block in enumerate(blocks) for piece in self._block(block, page, index)]

    def contents(self, page: Page) -> Pieces:
        """Call it after the sections, and `number_contents` once they are all placed."""
        right = round(page.room * TWIPS_PER_MM)
        tabs = f'<w:tabs><w:tab w:val="right" w:leader="dot" w:pos="{right}"/></w:tabs>'
        for index, (level, text, _heading) in enumerate(self._headings):
            entry = self.text(f"toc {level}", f"{text} 00000", page, indent=_LIST_INDENT * (level - 1))
            number = markup.field_start(f"PAGEREF {_bookmark(index)} \\h") + _PAGE_NUMBER + markup.FIELD_END
            words = f"{markup.run(text)}<w:r><w:tab/></w:r>{number}"
            entry.runs = f'<w:hyperlink w:anchor="{_bookmark(index)}">{words}</w:hyperlink>'
            entry.properties = tabs + f'<w:ind w:left="{_LIST_INDENT * 20}"/>' * (level - 1)
            self._entries.append(entry)
        if self._entries:
            self._entries[0].runs = markup.field_start('TOC \\o "1-2" \\h \\z') + self._entries[0].runs
            self._entries[-1].runs += markup.FIELD_END
        return list(self._entries)

    def number_contents(self, written: list[str]) -> None:
        for entry, (_level, _text, heading) in zip(self._entries, self._headings, strict=False):
            written[entry.index] = written[entry.index].replace(_PAGE_NUMBER, markup.run(str(heading.page)))

    def text(self, name: str, text: str, page: Page, *, indent: float = 0, look: str = "") -> Text:
        style, text = self._styles[name], printable(text)
        width = page.room / MM_PER_POINT - indent
        whole = tables.endangered_tags(text, style.look.face, width / style.look.size * CAUTION)
        return Text(style, markup.run(text, look, whole), *style.look.height(text, width))

    def _block(self, block: Block, page: Page, index: int) -> Iterator[Text | Grid]:
        if block["type"] == "table":
            if block["lines"]:
                yield tables.grid_of(block, page, self._styles)
        elif block["type"] == "pictures":
            yield self._pictures(block["pictures"], page)
        elif block["type"] == "attached":
            for number, aspect in enumerate(block["aspects"]):
                width = layout.attached_width(aspect, page, is_first=not number) - 3
                cell, height = self._picture(block["image"] | {"aspect": aspect}, width, "", number)
                yield replace(_frame([cell], page, height), needs=number > 0)
        elif block["type"] in layout.ROOM_WANTED:
            heading = self._heading(block["text"], 2, page)
            heading.needs = layout.ROOM_WANTED[block["type"]] if index else 0
            yield heading
        else:
            yield self._paragraph(block, page)

    def _paragraph(self, block: Words, page: Page) -> Text:
        kind, indent = block["type"], block.get("depth", 0) * _LIST_INDENT
        name, spans = "List Paragraph" if indent else _STYLES[kind], block.get("spans", [])
        text = self.text(
            name, block["text"], page, indent=indent, look=(BOLD + markup.colour(ALARM)) * (kind == "warning")
        )
        text.sticks = kind != "paragraph"
        if spans:
            whole = set(layout.TAG.findall(block["text"]))
            text.runs = "".join(
                markup.run(piece, BOLD * ("b" in look) + ITALIC * ("i" in look), whole)
                for piece, look in spans
            )
            # Bold letters are wider.
            most = self.text(name, block["text"], page, indent=indent + page.room / MM_PER_POINT * 0.08)
            text.height, text.doubt = most.height, text.doubt + most.height - text.height
        if indent:
            text.runs = f"{markup.run(block.get('mark', ''))}<w:r><w:tab/></w:r>{text.runs}"
            text.properties = f'<w:ind w:left="{indent * 20}" w:hanging="{_LIST_INDENT * 20}"/>'
            text.doubt += text.style.look.after
        elif kind == "subheading":
            text.properties = _UNNUMBERED
        return text

    def _heading(self, words: str, level: int, page: Page) -> Text:
        text, index = self.text(f"Heading {level}", words, page), len(self._headings)
        mark = f'w:id="{_FIRST_BOOKMARK + index}"'
        text.runs = f'<w:bookmarkStart {mark} w:name="{_bookmark(index)}"/>{text.runs}<w:bookmarkEnd {mark}/>'
        text.properties, text.sticks = _UNNUMBERED, True
        self._headings.append((level, words, text))
        return text

    def _pictures(self, pictures: list[Picture], page: Page) -> Grid:
        room, cells, tallest = page.room / len(pictures) - 3, [], 0.0
        for each in pictures:
            cell, height = self._picture(
                each["image"], min(layout.picture_width(each, page), room), each["caption"]
            )
            if each["caption"]:
                caption = self.text(
                    "Caption", each["caption"], page, indent=(page.room - room) / MM_PER_POINT
                )
                cell += markup.paragraph(caption.style.id, caption.runs, _aligned("center"))
                height += caption.height
            cells.append(cell)
            tallest = max(tallest, height)
        return _frame(cells, page, tallest)

    def _picture(self, image: Image, width: float, caption: str, number: int = 0) -> tuple[str, float]:
        run = self.media.picture(image, width, caption, number)
        cell = markup.paragraph(self._styles["Picture"].id, run, _aligned("center"))
        return cell, width / image["aspect"] / MM_PER_POINT + 6


def _frame(cells: list[str], page: Page, height: float) -> Grid:
    """A table of one line and no rules."""
    twips = round(page.room * TWIPS_PER_MM / len(cells))
    xml = "".join(
        f'<w:tc><w:tcPr><w:tcW w:w="{twips}" w:type="dxa"/></w:tcPr>{each}</w:tc>' for each in cells
    )
    return Grid(tables.opening([twips] * len(cells), ruled=False), [], [TableLine(xml, height)])


def _aligned(side: str) -> str:
    return f'<w:jc w:val="{side}"/>'


def _bookmark(number: int) -> str:
    return f"_Toc9{number + 1:06d}"
