"""The keys that an expert needs to type a node into a spreadsheet.

The rules lean its way:
- A key, a chord, a click or a drag counts as one. Shift for a capital is free. No one scrolls or errs.
- The deviations are there already, with as many lines as each needs. A repeated cause is left blank.
- A cell costs its text and one key to leave it. A line break parts the entries of a list.
- AutoComplete finishes a cell once its start fits only one earlier cell of the column.
- Any run of cells can be filled from the line above (select, Ctrl+D, move on), or copied from any earlier
  line however far (select, copy, click, paste, move on).
- A cell can start as a completed or copied one, and have one stretch of it selected and typed over.
- Each line takes its cheapest mix of these.
"""

from collections.abc import Sequence

from benchmarks.keys_node import TypedRow

_COPY = 4
# F2 or a double click, and a drag over the stretch.
_EDIT = 2


def cells_of(scenarios: Sequence[TypedRow]) -> list[list[str]]:
    lines = []
    for above, each in zip([None, *scenarios], scenarios, strict=False):
        cause = "" if above and above[:2] == each[:2] else each.cause
        lists = ["\n".join(entries) for entries in (each.safeguards, each.recommendations)]
        lines.append([cause, each.consequence, lists[0], each.likelihood, each.severity, lists[1]])
    return lines


def _shared(one: str, other: str) -> int:
    pairs = list(zip(one, other, strict=False))
    return next((index for index, (a, b) in enumerate(pairs) if a != b), len(pairs))


def _completed(text: str, earlier: set[str]) -> int:
    """The letters to type before AutoComplete offers an earlier text."""
    shared = max((_shared(text.lower(), other.lower()) for other in earlier - {text}), default=0)
    return min(shared + 1, len(text))


def _changed(old: str, new: str) -> int:
    start = _shared(old, new)
    end = _shared(old[start:][::-1], new[start:][::-1])
    return max(1, len(new) - start - end)


def cell_keys(text: str, earlier: set[str]) -> int:
    """
    >>> cell_keys("Pump trips", set()), cell_keys("Pump trips", {"Pump trips", "Pipe leaks"})
    (11, 3)
    >>> cell_keys("Valve fails open", {"Valve fails closed"})
    8
    """
    ways = [len(text)]
    for old in earlier if text else ():
        start = min(_completed(old, earlier), _COPY)
        ways.append(start if old == text else start + _EDIT + _changed(old, text))
    return min(ways) + 1


def line_keys(line: list[str], above: list[list[str]]) -> int:
    # Enter leaves the last cell that has a text.
    width = max(index for index, text in enumerate(line) if text) + 1
    least = [0]
    for end in range(1, width + 1):
        ways = [least[end - 1] + cell_keys(line[end - 1], {other[end - 1] for other in above} - {""})]
        for start in range(end):
            if above and above[-1][start:end] == line[start:end]:
                ways.append(least[start] + (end - start > 1) + 2)
            if any(other[start:end] == line[start:end] for other in above):
                ways.append(least[start] + _COPY + 1)
        least.append(min(ways))
    return least[-1]


def spreadsheet_keys(scenarios: Sequence[TypedRow]) -> int:
    lines = cells_of(scenarios)
    return sum(line_keys(line, lines[:index]) for index, line in enumerate(lines))
