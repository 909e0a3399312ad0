"""A column that holds two things and marks each item, as under "Detection (D) / Safeguards (S)"."""

import re

from importing.cells.sheet import Merged
from importing.reading.column import Column, having
from importing.reading.headings import sense_of
from importing.reading.meanings import Meaning
from importing.reading.tables import SourceTable

_PART = re.compile(r"\s*(.+?)\s*(?:\(([A-Z])\))?\s*")
_MARKED = re.compile(
    r"[•\s-]*(?:\(([A-Z])\)|([A-Z])\d{1,3} ?[):.–-])\s*(.+)|(.+?)\s*\(([A-Z])\)[.;]?", re.DOTALL
)
_TEXT_FIELDS = ("detection", "notes")


def split_marked(table: SourceTable, columns: list[Column]) -> list[Column]:
    """Moves the items that are no measures to a new column of the lines, and returns the new columns."""
    added = []
    for column in having(columns, "safeguard", "recommendation"):
        heading = (table.header.headings[column.index] or ("",))[-1]
        parts = [found for each in heading.split("/") if (found := _PART.fullmatch(each))]
        senses = {each[2] or each[1][0].upper(): sense_of(each[1]) for each in parts}
        mark = next((mark for mark, sense in senses.items() if sense in _TEXT_FIELDS), "")
        if len(senses) != 2 or not mark:
            continue
        divided = {text: _divided(text, mark, "".join(senses)) for text in column.values}
        if all(measures == text for text, (measures, _) in divided.items()):
            continue
        index = len(table.lines[0]) - 1
        for line in table.lines:
            cell = line[column.index]
            texts = divided.get(cell, (cell, ""))
            line[column.index], other = map(Merged, texts) if isinstance(cell, Merged) else texts
            line.insert(-1, other)
        column.values = [*dict.fromkeys(measures for measures, _ in divided.values() if measures)]
        others = [*dict.fromkeys(other for _, other in divided.values() if other)]
        added.append(Column(index, column.name, others, Meaning(senses[mark]), source=column.index))
    return added


def _divided(cell: str, mark: str, marks: str) -> tuple[str, str]:
    """The measures, and the items that have `mark`. A line with no mark goes with the one above."""
    measures: list[str] = []
    others: list[str] = []
    into = measures
    for line in re.split(r"\n|(?<=\([A-Z]\))[;.] ", cell):
        found = _MARKED.fullmatch(line)
        own = (found[1] or found[2] or found[5]) if found else "?"
        if found and own in marks:
            into = others if own == mark else measures
            line = line if found[2] else found[3] or found[4]
        into.append(line)
        # A mark at the end closes its item.
        into = measures if found and found[5] else into
    return "\n".join(measures), "\n".join(others)
