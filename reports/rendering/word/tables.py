"""Tables for Word. Each line is given the height that its text needs at most, so its height is known."""

from hazop.methods.matrix import text_colour_on
from hazop.spreadsheets.tables import BAND, QUIET, RULE, TINT, header_lines
from reports.document import Line, Rich, Table, has_header, is_band, rich
from reports.rendering import layout
from reports.rendering.faces import Face
from reports.rendering.layout import MM_PER_POINT, TAG, Page, printable
from reports.rendering.word import markup
from reports.rendering.word.looks import CAUTION, TWIPS
from reports.rendering.word.markup import BOLD, ITALIC, TWIPS_PER_MM
from reports.rendering.word.metrics import face_of
from reports.rendering.word.paging import TALL, Grid, TableLine
from reports.rendering.word.styles import ARIAL, CELL_PITCH, CELL_SPACE, Styles

_SIDES = ("top", "left", "bottom", "right", "insideH", "insideV")
_BORDERS = "".join(f'<w:{side} w:val="single" w:sz="2" w:color="{RULE[1:]}"/>' for side in _SIDES)
_INSET = 3
_MARGINS = "".join(
    f'<w:{side} w:w="{twips}" w:type="dxa"/>'
    for side, twips in zip(_SIDES, (0, _INSET * TWIPS) * 2, strict=False)
)
_NOTE = 0.88
# Of a page. A table up to this height is kept whole, and so are the lines that a cell spans.
_SHORT = 0.25


def opening(twips: list[int], *, ruled: bool = True) -> str:
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in twips)
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{sum(twips)}" w:type="dxa"/>'
        f"{f'<w:tblBorders>{_BORDERS}</w:tblBorders>' if ruled else ''}"
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{_MARGINS}</w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>"
    )


def grid_of(table: Table, page: Page, styles: Styles) -> Grid:
    table = layout.with_short_bands(table)
    writer = _LineWriter(table, page, styles)
    header = writer.lines(header_lines(table), is_header=True) if has_header(table) else []
    if running := table.get("running"):
        count = len(table["columns"])
        name = Rich(text=layout.shortened(running, 140), across=count, fill=TINT, style="strong")
        header[:0] = writer.lines([[name, *[None] * (count - 1)]])
    for line in header:
        line.is_header = True
    lines = writer.lines(table["lines"])
    if sum(line.height for line in lines) < writer.room * _SHORT:
        for line in lines[:-1]:
            line.sticks = True
    return Grid(opening(writer.twips), header, lines)


def endangered_tags(text: str, face: Face, ems: float) -> set[str]:
    """Those that a line could end in. The others keep their plain hyphens, which a search finds."""
    tags = set(TAG.findall(text)) if "-" in text else set()
    if not tags or face.ems_of(text) <= ems:
        return set()
    if not face.known or text.count("-") > sum(tag.count("-") for tag in tags):
        return tags
    starts = " ".join(word for each in (1, 1.015, 1.03) for word in face.line_starts(text, ems * each)[1:])
    return {tag for tag in tags if tag in starts}


class _LineWriter:
    def __init__(self, table: Table, page: Page, styles: Styles) -> None:
        style = styles["Table Text"]
        self._faces = {bold: face_of(style.look.family, bold) for bold in (False, True)}
        widths, size = layout.fit(table, page, lambda word: self._faces[True].ems_of(word) * ARIAL + 0.1)
        self._size = int(size * ARIAL * 2 + 0.5) / 2
        self._pitch = round(self._size * CELL_PITCH * TWIPS) / TWIPS
        self.twips = [round(width * TWIPS_PER_MM) for width in widths]
        self.room = page.headroom / MM_PER_POINT
        self._style, self._accent = style.id, styles.accent
        is_usual = self._size == style.look.size
        self._spacing = (
            "" if is_usual else f'<w:spacing w:line="{round(self._pitch * TWIPS)}" w:lineRule="exact"/>'
        )
        self._sized = "" if is_usual else f'<w:sz w:val="{round(self._size * 2)}"/>'
        self._centred = [each.get("centred", False) for each in table["columns"]]
        self._first_fill = "" if has_header(table) else TINT

    def lines(self, lines: list[Line], *, is_header: bool = False) -> list[TableLine]:
        written: list[TableLine] = []
        spans: list[tuple[int, int, float]] = []
        for index, line in enumerate(lines):
            cells, tallest, covered_until = [], self._pitch + 2 * CELL_SPACE, 0
            for at, cell in enumerate(line):
                if at < covered_until:
                    continue
                full: Rich = {} if cell is None else rich(cell)
                covered_until = at + full.get("across", 1)
                xml, height = self._cell(full, at, is_header=is_header, is_covered=cell is None)
                cells.append(xml)
                if full.get("down", 1) > 1:
                    spans.append((index, index + full["down"], height))
                else:
                    tallest = max(tallest, height)
            written.append(TableLine("".join(cells), tallest, sticks=is_band(line)))
        for start, end, height in spans:
            self._make_room(written[start:end], height)
        for each in written:
            each.is_tall = each.height > self.room * TALL
        return written

    def _make_room(self, spanned: list[TableLine], height: float) -> None:
        """The lines beside the text of a merged cell stay together, and all of them if they are few."""
        together = sum(line.height for line in spanned)
        spanned[0 if height > self.room * TALL else -1].height += max(height - together, 0)
        reach = together if together < self.room * _SHORT else min(height, self.room * TALL)
        for line in spanned[:-1]:
            reach -= line.height
            line.sticks = line.sticks or reach > 0

    def _cell(self, cell: Rich, at: int, *, is_header: bool, is_covered: bool) -> tuple[str, float]:
        across, style = cell.get("across", 1), cell.get("style", "")
        twips = sum(self.twips[at : at + across])
        shape = f'<w:tcW w:w="{twips}" w:type="dxa"/>' + f'<w:gridSpan w:val="{across}"/>' * (across > 1)
        if is_covered or cell.get("down", 1) > 1:
            shape += "<w:vMerge/>" if is_covered else '<w:vMerge w:val="restart"/>'
        fill = cell.get("fill") or (BAND if style == "band" else "" if at else self._first_fill)
        fill, ink = self._accent if is_header else fill, QUIET if style == "quiet" else ""
        if fill:
            shape += f'<w:shd w:val="clear" w:color="auto" w:fill="{fill[1:]}"/>'
            ink = ink if text_colour_on(fill) == "#000000" else "#FFFFFF"
        is_bold = is_header or style == "strong"
        look = ITALIC * (style == "quiet") + (ink and markup.colour(ink))
        ems, face = max((twips / TWIPS - 2 * _INSET) / self._size * CAUTION, 1), self._faces[is_bold]
        paragraphs, count = [], 0
        for lead, text, size in self._parts(cell):
            both = printable(f"{lead} {text}" if lead else text).replace("\t", " ")
            measured = self._faces[True] if len(lead) > 12 else face
            count += len(measured.line_starts(both, ems - 0.05 * min(len(lead), 12)))
            whole = endangered_tags(both, measured, ems)
            paragraphs.append(
                (lead and markup.run(f"{lead} ", BOLD + look + size, whole))
                + markup.run(text, BOLD * (is_bold and size == self._sized) + look + size, whole)
            )
        is_centred = self._centred[at] and (is_header or across < len(self.twips))
        properties = (
            "<w:keepNext/>" * (style == "band") + self._spacing + '<w:jc w:val="center"/>' * is_centred
        )
        body = "".join(markup.paragraph(self._style, runs, properties) for runs in paragraphs or [""])
        height = count * self._pitch + (len(paragraphs) + 1) * CELL_SPACE
        return f"<w:tc><w:tcPr>{shape}</w:tcPr>{body}</w:tc>", height

    def _parts(self, cell: Rich) -> list[tuple[str, str, str]]:
        """For each paragraph: its lead, its text and its size."""
        parts = [("", cell["text"], self._sized)] if cell.get("text") else []
        parts += [(lead, text, self._sized) for lead, text in cell.get("items", ())]
        if cell.get("note"):
            parts.append(("", cell["note"], f'<w:sz w:val="{round(self._size * 2 * _NOTE)}"/>'))
        return parts
