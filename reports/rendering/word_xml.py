"""Tables as WordprocessingML text. python-docx would take minutes and gigabytes for a large one."""

from collections.abc import Iterator
from xml.sax.saxutils import escape

from hazop.methods.matrix import text_colour_on
from reports.document import Line, Rich, Table, has_header, is_band, rich
from reports.rendering import layout
from reports.rendering.layout import Page, printable

_TWIPS_PER_MM = 1440 / 25.4
_NOTE_HALF_POINTS = 1.6
_BOLD = "<w:b/>"
_STYLES = {"strong": _BOLD, "quiet": f'<w:i/><w:color w:val="{layout.QUIET[1:]}"/>'}
_SIDES = ("top", "left", "bottom", "right", "insideH", "insideV")
_BORDERS = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="{layout.RULE[1:]}"/>' for side in _SIDES)
_MARGINS = "".join(
    f'<w:{side} w:w="{twips}" w:type="dxa"/>' for side, twips in zip(_SIDES, (30, 60, 30, 60), strict=False)
)


def run(text: str, properties: str = "") -> str:
    text = escape(printable(text)).replace("\t", " ").replace("\n", '</w:t><w:br/><w:t xml:space="preserve">')
    properties = properties and f"<w:rPr>{properties}</w:rPr>"
    return f'<w:r>{properties}<w:t xml:space="preserve">{text}</w:t></w:r>'


def field(code: str, shown: str = "") -> str:
    return field_start(code) + run(shown) + FIELD_END


def field_start(code: str) -> str:
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {code} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'


def table_xml(table: Table, page: Page, style: str) -> Iterator[str]:
    """In pieces, a line at a time. `style` is the paragraph style of its text."""
    widths = layout.column_widths(table["columns"], page)
    writer = _LineWriter(table, widths, style, page.table_size)
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in writer.twips)
    yield (
        f'<w:tbl><w:tblPr><w:tblW w:w="{sum(writer.twips)}" w:type="dxa"/>'
        f"<w:tblBorders>{_BORDERS}</w:tblBorders>"
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{_MARGINS}</w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>"
    )
    for line in layout.header_lines(table) if has_header(table) else ():
        yield writer.line(line, "<w:cantSplit/><w:tblHeader/>", is_header=True, with_next=True)
    kept = len(table["lines"]) - 1 if layout.is_short(table, widths, page.table_size) else 0
    for index, line in enumerate(table["lines"]):
        is_tall = layout.is_tall(line, widths, page.table_size)
        yield writer.line(line, "" if is_tall else "<w:cantSplit/>", with_next=index < kept or is_band(line))
    yield "</w:tbl>"


class _LineWriter:
    def __init__(self, table: Table, widths: list[float], style: str, size: float) -> None:
        self.twips = [round(width * _TWIPS_PER_MM) for width in widths]
        self._style = f'<w:pStyle w:val="{style}"/>'
        self._aligns = ['<w:jc w:val="center"/>' if each.get("centred") else "" for each in table["columns"]]
        self._note_size = f'<w:sz w:val="{round(size * _NOTE_HALF_POINTS)}"/>'
        self._first_fill = "" if has_header(table) else layout.TINT

    def line(self, line: Line, properties: str, *, with_next: bool, is_header: bool = False) -> str:
        cells = []
        covered_until = 0
        keep = "<w:keepNext/>" if with_next else ""
        for at, cell in enumerate(line):
            if at < covered_until:
                continue
            full: Rich = {} if cell is None else rich(cell)
            covered_until = at + full.get("across", 1)
            fill = full.get("fill") or (layout.BAND if full.get("style") == "band" else "")
            fill = layout.ACCENT if is_header else fill or ("" if at else self._first_fill)
            shape = f'<w:tcW w:w="{sum(self.twips[at:covered_until])}" w:type="dxa"/>'
            if "across" in full:
                shape += f'<w:gridSpan w:val="{full["across"]}"/>'
            if cell is None or full.get("down", 1) > 1:
                shape += "<w:vMerge/>" if cell is None else '<w:vMerge w:val="restart"/>'
            look = _BOLD if is_header else _STYLES.get(full.get("style", ""), "")
            if fill:
                shape += f'<w:shd w:val="clear" w:color="auto" w:fill="{fill[1:]}"/>'
                look += '<w:color w:val="FFFFFF"/>' if _is_dark(fill) else ""
            start = f"<w:p><w:pPr>{self._style}{keep}{self._aligns[at]}</w:pPr>"
            body = "".join(
                f"{start}{runs}</w:p>" for runs in _paragraphs(full, look, self._note_size) or [""]
            )
            cells.append(f"<w:tc><w:tcPr>{shape}</w:tcPr>{body}</w:tc>")
        return f"<w:tr><w:trPr>{properties}</w:trPr>{''.join(cells)}</w:tr>"


def _is_dark(fill: str) -> bool:
    return text_colour_on(fill) != "#000000"


def _paragraphs(cell: Rich, look: str, note_size: str) -> list[str]:
    paragraphs = [run(cell["text"], look)] if cell.get("text") else []
    paragraphs += [
        (lead and run(f"{lead} ", _BOLD)) + run(text, look) for lead, text in cell.get("items", ())
    ]
    return [*paragraphs, run(cell["note"], look + note_size)] if cell.get("note") else paragraphs
