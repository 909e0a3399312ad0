"""Tables beside the worksheets, such as a list of the nodes or of the actions."""

from collections.abc import Callable, Iterator
from itertools import islice

from importing.cells.sheet import own_cells
from importing.reading.header import header_of_rows
from importing.reading.headings import sense_of
from importing.reading.ledger import passed
from importing.reading.sheets import Candidate
from importing.reading.tables import SourceTable

_MOST_SHEETS, _SEARCHED_LINES, _LONGEST_HEADING = 200, 500, 60


def side_tables(
    candidates: list[Candidate], is_wanted: Callable[[set[str]], bool], sense: Callable[[str], str] = sense_of
) -> Iterator[SourceTable]:
    """Each runs from a header whose senses are wanted to the next empty line."""
    for candidate in candidates[:_MOST_SHEETS]:
        sheet, taken = candidate.sheet, candidate.rows_read()
        if candidate.verdict == "not_chosen" or sheet.hidden:
            continue
        rows = (row for row, line in enumerate(sheet.rows) if row not in taken and any(line))
        ends = {top for top, _ in sheet.parts} | sheet.prose | taken
        for top in islice(rows, _SEARCHED_LINES):
            cells = [text for _, text in own_cells(sheet.rows[top][:60])]
            if (
                len(cells) < 2
                or max(map(len, cells)) > _LONGEST_HEADING
                or not is_wanted({*map(sense, cells)})
            ):
                continue
            table = SourceTable(candidate.ledger, header_of_rows(sheet, top, top + 1))
            for row in range(top + 1, len(sheet.rows)):
                if row in ends or not any(sheet.rows[row]):
                    break
                table.lines.append([*sheet.rows[row], ""])
                table.row_numbers.append(row + 1)
            taken.update(number - 1 for number in table.row_numbers)
            yield from [table] * bool(table.lines)


def claim_header(table: SourceTable) -> None:
    top = table.header.top
    table.ledger.cells |= {(top, at): passed("header") for at, _ in own_cells(table.sheet.rows[top])}
