"""An export from a database, which repeats a whole scenario on a line for each of its measures."""

from itertools import compress, count
from operator import eq, itemgetter

from importing.cells.sheet import as_merged, is_typed
from importing.problems import Warnings
from importing.reading.column import Column, having
from importing.reading.meanings import RECOMMENDATION_DETAILS, SAFEGUARD_DETAILS
from importing.reading.tables import SourceTable

_OF_MEASURES = ("safeguard", "recommendation", *SAFEGUARD_DETAILS, *RECOMMENDATION_DETAILS)


def merge_repeats(table: SourceTable, columns: list[Column], warnings: Warnings) -> None:
    """A line that differs from the one above only in its measures goes on with it, as if they were merged."""
    told, lists = having(columns, "consequence")[:1], having(columns, "safeguard", "recommendation")
    if not (told and lists) or having(columns, "number"):
        return
    lines, consequences = table.lines, [*map(itemgetter(told[0].index), table.lines)]
    same = [each.index for each in columns if each.field not in _OF_MEASURES]
    scenario, measures = itemgetter(*same), itemgetter(*(each.index for each in lists))
    repeats = [
        index
        for index in compress(count(1), map(eq, consequences, consequences[1:]))
        if is_typed(consequences[index]) and index not in table.blocks
        if scenario(lines[index]) == scenario(lines[index - 1])
        and measures(lines[index]) != measures(lines[index - 1])
    ]
    for index in repeats:
        for at in same:
            lines[index][at] = as_merged(lines[index][at]) if lines[index][at] else ""
    if repeats:
        warnings.add("lines_repeated", table.place(repeats[0], told[0].at), count=len(repeats))
