"""Guideword's own worksheets, in which the Position column gives the outline and nothing is guessed."""

from collections.abc import Iterator

from importing.cells.sheet import Merged
from importing.problems import ReadError, Warnings
from importing.reading.cell_reader import joined
from importing.reading.column import Column, having
from importing.reading.meanings import DEVIATION_FIELDS, NODE_FIELDS
from importing.reading.phrases import answer_of
from importing.reading.ratings import RatingReader
from importing.reading.references import refer
from importing.reading.row_details import DetailReader
from importing.reading.study import Cause, Deviation, Node, Row, Study
from importing.reading.tables import SourceTable

_LEVELS = ("node", "deviation", "cause", "consequence")
# What an export writes in place of the cause of a deviation that has none.
_NO_CAUSE = ("(No credible cause)", "(Not examined)", "(Sem causa crível)", "(Não examinado)")
_NODE, _DEVIATION, _CAUSE, _ROW = range(4)


def read_verbatim(
    study: Study,
    table: SourceTable,
    columns: list[Column],
    ratings: RatingReader,
    details: DetailReader,
    warnings: Warnings,
) -> None:
    at = {column.meaning.field: column.index for column in reversed(columns)}

    def cell(line: list[str], field: str) -> str:
        return str(line[at[field]]) if field in at else ""

    by_position: dict[str, Row] = {}
    references: list[tuple[Row, str, int]] = []
    for first, lines, opened in _entries(table, having(columns, "position")[0], at):
        line = lines[0]
        if _NODE in opened:
            study.nodes.append(Node(cell(line, "node") or table.sheet.name.strip() or study.title))
            for field in NODE_FIELDS:
                setattr(study.nodes[-1], field, cell(line, field))
            study.nodes[-1].number = cell(line, "node_number")
            study.nodes[-1].extra = {
                each.name: line[each.index] for each in having(columns, "node_extra") if line[each.index]
            }
        deviations = study.nodes[-1].deviations
        if _DEVIATION in opened:
            text, guide_word, parameter = (cell(line, field) for field in DEVIATION_FIELDS)
            is_closed = bool(answer_of(cell(line, "no_credible_cause")))
            deviations.append(
                Deviation(text, guide_word, parameter, is_closed, cell(line, "deviation_notes"))
            )
        if _CAUSE in opened:
            deviations[-1].causes.append(Cause(cell(line, "cause")))
        if _ROW in opened:
            row = Row(cell(line, "consequence"), ratings=ratings.read(first, lines))
            details.read(row, first, lines)
            deviations[-1].causes[-1].rows.append(row)
            row.number = cell(line, "number")
            by_position.setdefault(cell(line, "position"), row)
            references += [(row, cell(line, "same_as"), first)] if cell(line, "same_as") else []
            for index in range(first, first + len(lines)) if table.notes else ():
                row.remarks += table.notes.pop(index, ())
    for row, position, first in references:
        if not refer(row, by_position.get(position)):
            row.notes = joined(row.notes, position)
            warnings.add("reference_unread", table.place(first, at["same_as"]), text=position)


def _entries(
    table: SourceTable, positions: Column, at: dict[str, int]
) -> Iterator[tuple[int, list[list[str]], range]]:
    """Each first line's index, the lines that go with it, and the levels of the outline that it opens."""
    levels = [(depth, at[field]) for depth, field in enumerate(_LEVELS) if field in at]
    previous: list[str] = []
    texts = ["", "", "", ""]
    entry = None
    for index, line in enumerate(table.lines):
        text = line[positions.index]
        position = text.split(".") if text else previous
        if not 0 < len(position) <= len(_LEVELS) or not all(map(str.isdecimal, position)):
            raise ReadError("bad_position", table.place(index, positions.index), text=text)
        shared = 0
        while shared < min(len(position), len(previous)) and position[shared] == previous[shared]:
            shared += 1
        # Someone may have added or copied lines by hand, without minding their positions.
        for depth, column in levels:
            typed = line[column]
            if typed and not isinstance(typed, Merged) and (len(position) > _CAUSE or typed not in _NO_CAUSE):
                if typed != texts[depth]:
                    shared = min(shared, depth)
                    texts[depth:] = [typed, *[""] * (_ROW - depth)]
                if depth >= max(len(position), _CAUSE) or (depth >= len(position) and not text):
                    position = [*position, "0", "0", "0"][: depth + 1]
        previous = position
        if shared == len(position) and entry:
            entry[1].append(line)
            continue
        if entry:
            yield entry
        entry = index, [line], range(shared, len(position))
    if entry:
        yield entry
