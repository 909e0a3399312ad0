"""Whether a cell is the rest of the sentence above it, as when pages have been turned into sheets."""

from hazop.methods.text import fold
from importing.cells.sheet import is_typed
from importing.languages import word_set
from importing.problems import Warnings
from importing.reading.column import Column, having
from importing.reading.meanings import DEVIATION_FIELDS, RATING_INPUTS
from importing.reading.tables import SourceTable


def may_go_on(start: str, rest: str) -> bool:
    return rest.split()[0].islower() and start[:1].isupper() and not start.endswith(".")


def is_unfinished(start: str, rest: str) -> bool:
    """
    >>> is_unfinished("Overflow of the", "day tank"), is_unfinished("Overflow", "pump trips")
    (True, False)
    """
    words = (*fold(start).split()[-1:], fold(rest).partition(" ")[0])
    return any(word in word_set("joining") or word.endswith((",", "-")) for word in words)


def join_wrapped_measures(table: SourceTable, columns: list[Column], warnings: Warnings) -> None:
    """Moves the rest of a safeguard or a recommendation up, from a line that starts nothing of its own."""
    lists = [
        each for each in having(columns, "safeguard", "recommendation") if max(each.values, default="") >= "a"
    ]
    own = [each.index for each in having(columns, "number", *DEVIATION_FIELDS, *RATING_INPUTS)]
    told = [each.index for each in having(columns, "cause", "consequence")]
    for column in lists:
        at, top = column.index, 0
        for index, line in enumerate(table.lines):
            rest, start, above = line[at], table.lines[top][at], table.lines[index - 1]
            if index and rest[:1].islower() and is_typed(rest) and is_typed(start) and may_go_on(start, rest):
                pairs = [(above[each], line[each]) for each in told if is_typed(line[each])]
                goes_on = not any(is_typed(line[each]) for each in own) and all(
                    rest[0].islower() for _, rest in pairs
                )
                if goes_on and any(is_unfinished(*pair) for pair in ((start, rest), *pairs)):
                    table.lines[top][at], line[at] = f"{start} {rest}", ""
                    warnings.add("line_joined", table.place(index, at), text=rest[:200])
                    continue
            top = index
