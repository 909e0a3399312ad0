"""Which page everything falls on, so that the contents are right without Word.

Each height is the most that a thing can take, and `doubt` is how much less the page may hold. Wherever
doubt could change a page's end, the end is fixed: a paragraph is told to start a page, or a line of a
table is made taller. Lengths are in points.
"""

from dataclasses import dataclass, field

from reports.rendering.layout import WHOLE_SHEET, last_lines, sheets, tails
from reports.rendering.word import markup
from reports.rendering.word.styles import GAP, Style

# Kept free at the foot of a page, for rounding.
_SLACK = 3
# A rule between two lines, which some programs count in their height and some add to it.
_RULE = 0.25
# Of a page. What is taller than this is left to break where it falls.
TALL = 0.45


@dataclass
class Pager:
    gap: str
    room: float = 0
    page: int = 1
    used: float = 0
    doubt: float = 0
    written: list[str] = field(default_factory=list)

    @property
    def free(self) -> float:
        return self.room - self.used - _SLACK

    def turn(self) -> None:
        self.page += 1
        self.used = self.doubt = 0

    def add(self, height: float, doubt: float = 0) -> None:
        self.used += height
        self.doubt += doubt

    def flow(self, height: float, repeated: float = 0, lost: float = 0) -> None:
        """Something that breaks by itself. Each break repeats a header, and may lose some room."""
        self.used += height
        while self.used > self.room:
            self.page += 1
            self.used -= max(self.room - repeated - lost, self.room / 4)
            self.doubt += lost

    def break_page(self) -> None:
        self.written.append(markup.paragraph(self.gap, "", markup.PAGE_BREAK))
        self.turn()
        self.add(GAP)


@dataclass
class Text:
    style: Style
    runs: str
    height: float
    doubt: float
    # In the order that the format demands, these come after the page break.
    properties: str = ""
    sticks: bool = False
    is_section: bool = False
    # The share of a page that must be free.
    needs: float = 0
    page: int = 0
    # Where it stands in what the pager has written.
    index: int = 0

    @property
    def start(self) -> float:
        return self.height

    def place(self, pager: Pager, following: float) -> None:
        """`following` is the height of what must come on the same page."""
        look = self.style.look
        wanted = max(self.height + following, self.needs * pager.room)
        spills = self.height - pager.free - pager.doubt - self.doubt > 3 * look.pitch
        flows = (
            self.height > pager.room / 5
            and (spills or self.height > pager.room)
            and pager.free > 4 * look.pitch
        )
        turns = pager.used > 0 and (look.starts_page or (wanted > pager.free and not flows))
        if turns:
            pager.turn()
        self.page, self.index = pager.page, len(pager.written)
        pager.flow(self.height, lost=look.pitch)
        pager.add(0, self.doubt)
        marks = "<w:keepNext/>" * self.sticks + markup.PAGE_BREAK * turns
        pager.written.append(markup.paragraph(self.style.id, self.runs, marks + self.properties))


@dataclass(slots=True)
class TableLine:
    cells: str
    height: float
    is_header: bool = False
    is_tall: bool = False
    # It stays on one page with the next.
    sticks: bool = False

    def xml(self) -> str:
        fixed = "" if self.is_tall else f'<w:cantSplit/><w:trHeight w:val="{round(self.height * 20)}"/>'
        return f"<w:tr><w:trPr>{fixed}{'<w:tblHeader/>' * self.is_header}</w:trPr>{self.cells}</w:tr>"


@dataclass
class Grid:
    opening: str
    header: list[TableLine]
    lines: list[TableLine]
    # The share of a page that must be free.
    needs: float = 0

    @property
    def height(self) -> float:
        return _height(self.header) + _height(self.lines) + GAP

    @property
    def start(self) -> float:
        """The height of as much of it as must be on one page."""
        groups = self._groups()
        return _height(self.header) + _least(groups[0]) + GAP * (len(groups) == 1)

    def place(self, pager: Pager, following: float) -> None:
        if pager.used > 0 and max(self.start, self.needs * pager.room) > pager.free:
            pager.break_page()
        self._open(pager)
        groups, waiting = self._groups(), list[TableLine]()
        for group in groups:
            if waiting and _least(group) + GAP * (group is groups[-1]) > pager.free:
                self._end_page(pager, waiting, group[0])
            else:
                pager.written += map(TableLine.xml, waiting)
            pager.flow(_height(group), _height(self.header), lost=6)
            pager.add(0, _RULE * len(group) + sum(each.height * 0.03 for each in group if each.is_tall))
            waiting = group
        # Word joins two tables that have no paragraph between them.
        pager.written += *map(TableLine.xml, waiting), "</w:tbl>", markup.paragraph(pager.gap)
        pager.add(GAP)

    def _open(self, pager: Pager) -> None:
        pager.written += self.opening, *map(TableLine.xml, self.header)
        pager.add(_height(self.header), _RULE * len(self.header))

    def _end_page(self, pager: Pager, last: list[TableLine], moving: TableLine) -> None:
        """Makes sure that `moving` does not fit. Failing that, the table ends here and starts again."""
        padding = pager.free + pager.doubt + 2 * _SLACK - (12 if moving.is_tall else moving.height)
        can_pad = padding <= 0 or (padding <= pager.free and not last[-1].is_tall)
        if can_pad:
            last[-1].height += max(padding, 0)
        pager.written += map(TableLine.xml, last)
        if can_pad:
            pager.turn()
            pager.add(_height(self.header), _RULE * len(self.header))
        else:
            pager.written.append("</w:tbl>")
            pager.break_page()
            self._open(pager)
            moving.cells = moving.cells.replace("<w:vMerge/>", '<w:vMerge w:val="restart"/>')

    def _groups(self) -> list[list[TableLine]]:
        groups: list[list[TableLine]] = []
        for line in self.lines:
            if groups and groups[-1][-1].sticks and not groups[-1][-1].is_tall:
                groups[-1].append(line)
            else:
                groups.append([line])
        return groups


def _height(lines: list[TableLine]) -> float:
    return sum(line.height + _RULE for line in lines)


def _least(group: list[TableLine]) -> float:
    """A tall line needs room only to begin."""
    return _height(group[:-1]) + 40 if group[-1].is_tall else _height(group)


def place_all(pieces: list[Text | Grid], pager: Pager) -> None:
    if pieces and isinstance(table := pieces[-1], Grid):
        for line in table.lines[last_lines([each.height / pager.room for each in table.lines]) : -1]:
            line.sticks = True
    may_start = [True, *(not getattr(each, "sticks", False) for each in pieces)]
    shares = [each.height / pager.room for each in pieces]
    ends = [isinstance(each, Text) and each.is_section for each in pieces]
    starts_page = [*(each.needs == 1 for each in pieces), False]
    for first, last, share in sheets(shares, [each.needs for each in pieces], ends):
        if share < WHOLE_SHEET:
            pieces[first].needs = max(pieces[first].needs, share)
        else:
            starts_page[last + 1] = True
    for index, share in tails(shares, starts_page, may_start):
        pieces[index].needs = max(pieces[index].needs, share)
    for index, piece in enumerate(pieces):
        following, at = 0.0, index
        while at + 1 < len(pieces) and getattr(pieces[at], "sticks", False) and following < pager.room / 2:
            at += 1
            start = pieces[at].start
            following += min(start, 60) if isinstance(pieces[at], Text) and start > pager.room / 5 else start
        piece.place(pager, following)
