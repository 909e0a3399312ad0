"""A Word document's tables and the text between them. It is laid out as a web page is."""

import re
from collections.abc import Iterator
from html import escape

from lxml import etree

from importing.cells.html_tables import lay_out_page
from importing.cells.marks import BOX, COMMENT, HIDDEN, STRUCK, marked, raised, unmarked
from importing.cells.packages import Package, attribute, is_on, name_of, parse, text_in
from importing.cells.sheet import Sheet
from importing.cells.surveying import Markup, blocks_of, survey_tables
from importing.limits import MAX_DOCUMENT_BYTES, MAX_ROWS, MEGABYTE
from importing.problems import ReadError

# The name of the hidden sheet, or document variable, in which a Guideword report describes itself.
CARRIER = "_guideword"
_MARKUP = Markup(rb"<w:tbl>", rb"</w:tr>", rb"</w:t></w:r></w:p></w:tc>")
_CHARACTERS = {"br": "\n", "cr": "\n", "tab": " ", "noBreakHyphen": "-"}
_WRAPPERS = ("sdt", "sdtContent", "customXml", "ins")


def read_word(package: Package) -> list[Sheet]:
    if package.archive.getinfo(package.names["word/document.xml"]).file_size > MAX_DOCUMENT_BYTES:
        raise ReadError("unpacked_too_large", limit=MAX_DOCUMENT_BYTES // MEGABYTE)
    xml = package.read("word/document.xml")
    if xml.count(b"</w:tr>") - xml.count(b"</w:tbl>") > MAX_ROWS:
        raise ReadError("too_many_rows", limit=MAX_ROWS)
    survey_tables(blocks_of(xml), _MARKUP, counts_rows=False)
    root = parse(xml)
    # A text box is there twice, for new and old versions of Word.
    etree.strip_elements(root, "{*}Fallback", "{*}moveFrom", with_tail=False)
    body = root.find("{*}body")
    if body is None:
        raise ReadError("unknown_format")
    _take_out_boxes(body)
    page = "".join(_Page(package).blocks(body))
    sheets = [lay_out_page(f"<body>{page}<table></table></body>")]
    for kind, name in package.related("word/document.xml").values():
        if kind in ("header", "footer"):
            margin = package.tree(name)
            etree.strip_elements(margin, "{*}Fallback", with_tail=False)
            lines = (line for line in margin.iter("{*}p") if line.find(".//{*}p") is None)
            sheets[0].add_margins(text_in(line, "{*}t") for line in lines)
    for variable in package.tree("word/settings.xml").iter("{*}docVar"):
        if attribute(variable, "name") == CARRIER:
            rows = [["guideword-workbook"], [f"|{attribute(variable, 'val')}|"]]
            sheets.append(Sheet(CARRIER, rows, hidden=True))
    return sheets


def _take_out_boxes(body: etree._Element) -> None:
    """A box that holds a table is part of the page. Any other's text is marked, in the run that it is in."""
    for box in [*body.iter("{*}txbxContent")][::-1]:
        run, paragraph = (next(box.iterancestors(f"{{*}}{name}"), None) for name in ("r", "p"))
        if run is None or paragraph is None:
            continue
        if box.find("{*}tbl") is not None:
            for block in [*box][::-1]:
                paragraph.addnext(block)
        else:
            lines = [text_in(line, "{*}t", "box") for line in box.iter("{*}p")]
            etree.SubElement(run, "box").text = "\n".join(lines)
            box.clear()


class _Page:
    def __init__(self, package: Package) -> None:
        self._styles = {
            attribute(style, "styleId"): attribute(style.find("{*}name"), "val").lower()
            for style in package.tree("word/styles.xml").iter("{*}style")
        }
        self._notes = {
            (kind, attribute(note, "id")): "\n".join(text_in(line, "{*}t") for line in note.iter("{*}p"))
            for kind in ("comment", "footnote", "endnote")
            for note in package.tree(f"word/{kind}s.xml").iter(f"{{*}}{kind}")
        }

    def blocks(self, parent: etree._Element) -> Iterator[str]:
        for block in _children(parent, "p", "tbl"):
            if name_of(block) == "tbl":
                yield self._table(block)
            elif (text := self._text(block)).strip() and not self._style(block).startswith("toc"):
                tag = "h2" if re.match("heading|title|caption", self._style(block)) else "p"
                yield f"<{tag}>{text}</{tag}>"

    def _table(self, table: etree._Element) -> str:
        rows: list[list[list[str | int]]] = []
        # By column of the grid, the cell that a vertical merge goes on from.
        above: dict[int, list[str | int]] = {}
        for row in _children(table, "tr"):
            column = min(int(attribute(row.find("{*}trPr/{*}gridBefore"), "val", "0")), 63)
            rows.append([["", 1, column, ""]] if column > 0 else [])
            for cell in _children(row, "tc"):
                across = int(attribute(cell.find("{*}tcPr/{*}gridSpan"), "val", "1"))
                merge, content = cell.find("{*}tcPr/{*}vMerge"), self._cell(cell)
                if (
                    merge is not None
                    and attribute(merge, "val") != "restart"
                    and column in above
                    and not content
                ):
                    above[column][1] = int(above[column][1]) + 1
                else:
                    fill = "".join(
                        re.findall("^[0-9a-fA-F]{6}$", attribute(cell.find("{*}tcPr/{*}shd"), "fill"))
                    )
                    above[column] = [content, 1, across, fill]
                    rows[-1].append(above[column])
                column += across
        lines = (
            "".join(
                f'<td rowspan={down} colspan={across} bgcolor="#{fill}">{content}</td>'
                if fill or down != 1 or across != 1
                else f"<td>{content}</td>"
                for content, down, across, fill in row
            )
            for row in rows
        )
        return f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"

    def _cell(self, cell: etree._Element) -> str:
        tables = [self._table(inner) for inner in _children(cell, "tbl")]
        lines = [(line, text) for line in _children(cell, "p") if (text := self._text(line)).strip()]
        if tables and not lines:
            return tables[0] if len(tables) == 1 else self._flattened(cell)
        if tables:
            return self._flattened(cell)
        return "<br>".join(
            f"• {text}" if len(lines) > 1 and self._is_listed(line) else text for line, text in lines
        )

    def _flattened(self, cell: etree._Element) -> str:
        return "<br>".join(filter(None, map(self._text, cell.iter("{*}p"))))

    def _is_listed(self, paragraph: etree._Element) -> bool:
        return paragraph.find("{*}pPr/{*}numPr") is not None or self._style(paragraph).startswith("list")

    def _style(self, paragraph: etree._Element) -> str:
        return self._styles.get(attribute(paragraph.find("{*}pPr/{*}pStyle"), "val"), "")

    def _text(self, paragraph: etree._Element) -> str:
        return escape("".join(map(self._run, paragraph.iter("{*}r"))), quote=False).replace("\n", "<br>")

    def _run(self, run: etree._Element) -> str:
        text = notes = ""
        font: dict[str, etree._Element] = {}
        for part in run:
            name = name_of(part)
            if name in ("t", "delText"):
                text += unmarked(part.text or "")
            elif name == "box":
                notes += marked(part.text or "", BOX)
            elif name == "rPr":
                font = {name_of(each): each for each in part}
            elif name.endswith("Reference"):
                notes += marked(
                    self._notes.get((name.removesuffix("Reference"), attribute(part, "id")), ""), COMMENT
                )
            else:
                text += _CHARACTERS.get(name, "")
        if attribute(font.get("vertAlign"), "val") == "superscript":
            text = raised(text)
        if is_on(font.get("strike")) or is_on(font.get("dstrike")) or run.find("{*}delText") is not None:
            return marked(text, STRUCK) + notes
        return (marked(text, HIDDEN) if is_on(font.get("vanish")) else text) + notes


def _children(parent: etree._Element, *names: str) -> Iterator[etree._Element]:
    """Content controls may wrap any of them."""
    for child in parent:
        if name_of(child) in names:
            yield child
        elif name_of(child) in _WRAPPERS:
            yield from _children(child, *names)
