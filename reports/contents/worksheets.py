"""The printed worksheets: a table for each node, in the columns of the study's form."""

from collections.abc import Iterator
from itertools import pairwise

from django.utils.translation import gettext as _

from hazop.form.columns import stage_labels
from hazop.models import Deviation
from reports.contents import blocks
from reports.contents.blocks import LONGEST_SPAN, listed, quiet, spanning
from reports.contents.form_columns import is_usual, own_cell, printed_columns
from reports.contents.ratings import PrintedColumn, PrintedRatings
from reports.contents.source import CauseEntry, DeviationEntry, RowEntry, Source
from reports.document import Block, Cell, Line, Rich, Section, plain, rich

# Nominal millimetres on A4. Past the first, figures fold under their neighbours and remarks go under their
# row. Past the second, so do a team's own columns, from the last.
_ROOM, _MOST_ROOM, _WIDE_PAPER = 300, 400, 1.3
_FOLDS = {"frequency": "likelihood", "fuzzy": "risk"}
_REMARKS = ("alarp", "notes")


def worksheets_section(source: Source) -> Section:
    if not source.for_print or not source.nodes:
        return blocks.section("worksheets", [])
    layout = WorksheetLayout(source)
    content: list[Block] = [blocks.note(layout.legend)] if layout.legend else []
    own = [each for each in source.form.own("node") if not each.hidden]
    for node in source.nodes:
        title, record = source.node_title(node), node.record
        about: list[tuple[str, Cell]] = [
            (_("Design intent"), record.design_intent),
            (_("Drawings"), record.drawings),
        ]
        about += [(each.label, own_cell(each, record.extra)) for each in own]
        lines = [line for deviation in node.deviations for line in layout.lines(deviation)]
        table = blocks.table([each.heading for each in layout.columns], lines) | {"running": title}
        content += [blocks.heading(blocks.brief(title, 200)), blocks.facts(about, 32)]
        content.append(table if lines else blocks.paragraph(_("Not examined")))
    return blocks.section("worksheets", content, landscape=True)


class WorksheetLayout:
    """While the built-in columns are as the method has them, a deviation is a band across the table."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._findings = {
            Deviation.Status.OPEN.value: _("Not examined"),
            Deviation.Status.NO_CREDIBLE_CAUSE.value: _("No credible cause"),
        }
        built_in = [each for each in source.form.columns if not each.is_own]
        self._has_bands = built_in == list(source.form.built_in.values()) and not source.extract.columns
        ratings = PrintedRatings(source)
        columns = [
            each
            for each in printed_columns(source, ratings)
            if not self._has_bands or each.of.on != "deviation"
        ]
        if not any(each.of.on not in ("deviation", "cause") for each in columns):
            number = source.form.built_in["number"]
            columns.insert(0, PrintedColumn(number, blocks.narrow(number.label), lambda row: row.number))
        stages = {each.of.stage for each in columns} - {""}
        if stages == {"current"} and source.stage_names["current"] == stage_labels()["current"]:
            for each in columns:
                each.heading.pop("group", None)
        self.columns, self._beneath = columns, list[PrintedColumn]()
        self._make_room()
        self.legend = ratings.legend(columns, is_folded=len(self.columns) + len(self._beneath) < len(columns))
        self._of_cause, self._of_deviation = (
            [at for at, each in enumerate(self.columns) if each.of.on == on] for on in ("cause", "deviation")
        )
        self._number_at = next(
            (at for at, each in enumerate(self.columns) if each.of.id == "number" and not each.of.is_own),
            None,
        )
        self._stretch = self._longest_stretch()

    def _make_room(self) -> None:
        def is_past(room: float) -> bool:
            width = sum(each.heading["width"] for each in self.columns)
            return width > room * (_WIDE_PAPER if self._source.has_wide_paper else 1)

        if is_past(_ROOM):
            self.columns = list(self._folded())
        remarks = [
            each for each in self.columns if each.of.id in _REMARKS and is_usual(self._source, each.of)
        ]
        own = [each for each in self.columns if each.of.is_own]
        for movable, room in ((remarks, _ROOM), (own, _MOST_ROOM)):
            while movable and is_past(room):
                self._beneath.insert(0, movable.pop())
                self.columns = [each for each in self.columns if each is not self._beneath[0]]

    def _folded(self) -> Iterator[PrintedColumn]:
        usual = {each.of.id: each for each in self.columns if is_usual(self._source, each.of)}
        under = {
            host: each
            for each in usual.values()
            if (host := f"{each.of.stage}.{_FOLDS.get(each.of.part)}") in usual
        }
        for each in self.columns:
            if each.of.stage and each.of.id in under:
                yield _with_note(each, under[each.of.id])
            elif not any(each is folded for folded in under.values()):
                yield each

    def _longest_stretch(self) -> range:
        """Of neighbouring columns of the row itself, where a remark can span."""
        number_at = -1 if self._number_at is None else self._number_at
        edges = sorted({-1, number_at, *self._of_cause, *self._of_deviation, len(self.columns)})
        return max((range(start + 1, end) for start, end in pairwise(edges)), key=len)

    def lines(self, deviation: DeviationEntry) -> Iterator[Line]:
        finding = self._findings.get(deviation.status, "")
        causes = [cause for cause in deviation.causes if cause.text or not all(map(_is_blank, cause.rows))]
        groups = [lines for cause in causes for lines in self._cause_lines(cause)]
        if self._has_bands:
            yield from self._bands(deviation, finding, has_lines=bool(groups))
            yield from (line for lines in groups for line in lines)
            return
        lines: list[Line] = []
        is_continued = False
        for group in groups or [[self._bare_line(deviation.number, finding)]]:
            if lines and len(lines) + len(group) > LONGEST_SPAN:
                yield from self._under_deviation(lines, deviation, is_continued=is_continued)
                lines, is_continued = [], True
            lines += group
        yield from self._under_deviation(lines, deviation, is_continued=is_continued)

    def _bands(self, deviation: DeviationEntry, finding: str, *, has_lines: bool) -> Iterator[Line]:
        width = len(self.columns)
        words = " / ".join(filter(None, (deviation.guide_word, deviation.parameter)))
        title = f"{self._source.deviation_word} {deviation.number}: {deviation.text or words}"
        remark = f"({words})" if words and deviation.text else ""
        if not has_lines:
            cell = Rich(items=[[title, finding and f"– {finding}"]], note=deviation.notes, fill=blocks.PALE)
            yield spanning(cell, width)
            return
        yield spanning(
            {"items": [[title, f"{remark} – {finding}" if finding else remark]], "style": "band"}, width
        )
        if deviation.notes:
            yield spanning(quiet(deviation.notes), width)

    def _under_deviation(
        self, lines: list[Line], deviation: DeviationEntry, *, is_continued: bool
    ) -> list[Line]:
        for at in self._of_deviation:
            field = self.columns[at].of.field
            text = getattr(deviation, field)
            if field == "text" and not text:
                text = f"{deviation.guide_word} {deviation.parameter}".strip()
            _span(lines, at, text, is_continued=is_continued)
        return lines

    def _cause_lines(self, cause: CauseEntry) -> Iterator[list[Line]]:
        for start in range(0, len(cause.rows) or 1, LONGEST_SPAN):
            lines = [
                line for row in cause.rows[start : start + LONGEST_SPAN] for line in self._row_lines(row)
            ]
            lines = lines or [self._bare_line(cause.number, _("No consequence recorded"))]
            for at in self._of_cause:
                _span(lines, at, cause.text, is_continued=start > 0)
            yield lines

    def _bare_line(self, number: str, remark: str) -> Line:
        line: Line = [""] * len(self.columns)
        if self._number_at is not None:
            line[self._number_at] = number
        if stretch := self._stretch:
            line[stretch.start : stretch.stop] = spanning(quiet(remark), len(stretch))
        return line

    def _row_lines(self, row: RowEntry) -> Iterator[Line]:
        line = [each.cell(row) for each in self.columns]
        yield line
        if self._beneath and (
            remarks := listed((f"{each.of.label}:", plain(each.cell(row))) for each in self._beneath)
        ):
            under = self._bare_line("", "")
            under[self._stretch.start] = rich(remarks) | {"across": len(self._stretch)}
            if self._number_at is not None:
                line[self._number_at], under[self._number_at] = {"text": row.number, "down": 2}, None
            yield under


def _span(lines: list[Line], at: int, text: str, *, is_continued: bool) -> None:
    for line in lines:
        line[at] = None
    cell: Rich = (
        {"text": blocks.brief(text, 200), "note": _("(continued)")}
        if is_continued and text
        else {"text": text}
    )
    lines[0][at] = cell | {"down": len(lines)} if len(lines) > 1 else cell if is_continued else text


def _with_note(host: PrintedColumn, folded: PrintedColumn) -> PrintedColumn:
    def cell(row: RowEntry) -> Cell:
        main, note = host.cell(row), plain(folded.cell(row))
        return rich(main or "") | {"note": note} if note else main

    width = max(host.heading["width"], folded.heading["width"])
    return PrintedColumn(host.of, host.heading | {"width": width}, cell)


def _is_blank(row: RowEntry) -> bool:
    texts = (row.consequence, row.detection, row.notes, row.alarp, row.same_as, row.lost_reference)
    return not any((*texts, row.ratings, row.unplaced, row.extra, row.safeguards, row.recommendations))
