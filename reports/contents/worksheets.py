"""The printed worksheets: a table for each node, in which a band heads each deviation."""

from collections.abc import Callable, Iterator
from operator import attrgetter

from django.utils.translation import gettext as _

from hazop.models import Deviation, Safeguard
from reports.contents import blocks
from reports.contents.blocks import LONGEST_SPAN, bullets, listed, narrow, quiet, spanning, wide
from reports.contents.ratings import PrintedRatings
from reports.contents.source import CauseEntry, DeviationEntry, Scenario, Source
from reports.document import Block, Column, Line, Rich, Section, rich

# Beyond this many nominal millimetres, notes and extra columns go on a line under their row.
_ROOM = 325
_REMARK_WIDTH = 30


def worksheets_section(source: Source) -> Section:
    if not source.for_print or not source.nodes:
        return blocks.section("worksheets", [])
    layout = _Layout(source)
    content: list[Block] = [blocks.note(layout.ratings.legend())]
    for index, node in enumerate(source.nodes):
        content.append(
            (blocks.page if index and node.deviations else blocks.heading)(source.node_title(node))
        )
        if node.record.design_intent or node.record.drawings:
            about = [(_("Design intent"), node.record.design_intent), (_("Drawings"), node.record.drawings)]
            content.append(blocks.facts(about, 32))
        lines = [line for deviation in node.deviations for line in layout.lines(deviation)]
        content.append(blocks.table(layout.columns, lines) if lines else blocks.paragraph(_("Not examined")))
    return blocks.section("worksheets", content, landscape=True)


def safeguard_name(safeguard: Safeguard) -> str:
    return safeguard.text if safeguard.tag in safeguard.text else f"{safeguard.text} ({safeguard.tag})"


class _Layout:
    def __init__(self, source: Source) -> None:
        self._source = source
        self.ratings = PrintedRatings(source)
        self._findings = {
            Deviation.Status.OPEN.value: _("Not examined"),
            Deviation.Status.NO_CREDIBLE_CAUSE.value: _("No credible cause"),
        }
        self._detects = source.is_apr or any(row.detection for row in source.rows.values())
        self._remarks = [
            (label, read) for label, read in _remarks(source) if any(map(read, source.rows.values()))
        ]
        self.columns: list[Column] = [
            narrow(_("No."), 14, centred=False),
            wide(_("Cause"), 42),
            wide(source.consequence_word, 48),
            *([wide(_("Means of detection"), 30)] if self._detects else []),
            *self._stage_columns("before"),
            wide(_("Safeguards"), 44),
            *self._stage_columns("current"),
            wide(_("Recommendations"), 46),
            *self._stage_columns("after"),
        ]
        width = sum(column["width"] for column in self.columns) + _REMARK_WIDTH * len(self._remarks)
        self._beneath = width > _ROOM
        if not self._beneath:
            self.columns += [wide(label, _REMARK_WIDTH) for label, _read in self._remarks]

    def lines(self, deviation: DeviationEntry) -> Iterator[Line]:
        width = len(self.columns)
        words = " / ".join(filter(None, (deviation.guide_word, deviation.parameter)))
        title = f"{self._source.deviation_word} {deviation.number}: {deviation.text or words}"
        remark = f"({words})" if words and deviation.text else ""
        finding = self._findings.get(deviation.status)
        causes = [cause for cause in deviation.causes if cause.text or not all(map(_is_blank, cause.rows))]
        if not causes:
            yield spanning(
                {"items": [[title, f"– {finding}"]], "note": deviation.notes, "fill": blocks.PALE}, width
            )
            return
        yield spanning(
            {"items": [[title, f"{remark} – {finding}" if finding else remark]], "style": "band"}, width
        )
        if deviation.notes:
            yield spanning(quiet(deviation.notes), width)
        for cause in causes:
            yield from self._cause_lines(cause)

    def _cause_lines(self, cause: CauseEntry) -> Iterator[Line]:
        if not cause.rows:
            yield [
                cause.number,
                cause.text,
                *spanning(quiet(_("No consequence recorded")), len(self.columns) - 2),
            ]
        for start in range(0, len(cause.rows), LONGEST_SPAN):
            lines = [
                line for row in cause.rows[start : start + LONGEST_SPAN] for line in self._row_lines(row)
            ]
            cell: Rich = {"text": cause.text, "note": _("(continued)")} if start else {"text": cause.text}
            lines[0][1] = cell | {"down": len(lines)} if len(lines) > 1 or start else cause.text
            yield from lines

    def _row_lines(self, row: Scenario) -> Iterator[Line]:
        source = self._source
        recommendations = (source.recommendations[each] for each in row.recommendations)
        line: Line = [
            *(row.number, None, row.consequence),
            *([row.detection] if self._detects else []),
            *self._stage_cells(row, "before"),
            bullets([safeguard_name(source.safeguards[each]) for each in row.safeguards]),
            *self._stage_cells(row, "current"),
            listed((f"R{each.number}", each.text) for each in recommendations),
            *self._stage_cells(row, "after"),
        ]
        if not self._beneath:
            yield line + [read(row) for _label, read in self._remarks]
        elif remarks := listed((f"{label}:", read(row)) for label, read in self._remarks):
            yield [{"text": row.number, "down": 2}, *line[1:]]
            yield [None, None, *spanning(rich(remarks), len(line) - 2)]
        else:
            yield line

    def _stage_columns(self, stage: str) -> list[Column]:
        return self.ratings.columns(stage) if stage in self._source.rated else []

    def _stage_cells(self, row: Scenario, stage: str) -> Line:
        return self.ratings.cells(row, stage) if stage in self._source.rated else []


def _is_blank(row: Scenario) -> bool:
    texts = (row.consequence, row.detection, row.notes, row.alarp)
    return not any((*texts, row.ratings, row.unplaced, row.extra, row.safeguards, row.recommendations))


def _remarks(source: Source) -> Iterator[tuple[str, Callable[[Scenario], str]]]:
    def extra(name: str) -> Callable[[Scenario], str]:
        return lambda row: row.extra.get(name, "")

    yield _("ALARP note"), attrgetter("alarp")
    yield _("Notes"), attrgetter("notes")
    yield from ((name, extra(name)) for name in source.extra_columns)
