"""LOPA's one-page form, which runs down the sheet: a label on the left, then a description and a figure."""

from itertools import islice

from hazop.methods.text import fold
from importing.cells.sheet import Sheet, is_typed, own_cells
from importing.languages import pattern
from importing.reading.column import Column
from importing.reading.header import Header
from importing.reading.headings import keyword_in, sense_of
from importing.reading.ledger import SheetLedger, passed
from importing.reading.meanings import Meaning
from importing.reading.numbers import is_number
from importing.reading.phrases import is_broken, is_nothing
from importing.reading.tables import SourceTable

# By a label's sense, the fields that its description and its figure go to.
_PARTS = {
    "consequence": ("consequence", "severity"),
    "cause": ("cause", "initiating_frequency"),
    "initiating_frequency": ("notes", "initiating_frequency"),
    "tolerable_frequency": ("notes", "tolerable_frequency"),
    "severity": ("severity", "severity"),
    "enabling": ("enabling", "enabling_probability"),
    "modifier": ("modifier", "modifier_probability"),
    "layer": ("layer", "pfd"),
    "safeguard": ("safeguard", "notes"),
    "mitigated_frequency": ("notes", "mitigated_frequency"),
    "recommendation": ("recommendation", "notes"),
    "notes": ("notes", "notes"),
}
_FIELDS = tuple(dict.fromkeys(field for pair in _PARTS.values() for field in pair))
# A scenario has one of each, which stands on its first line.
_SINGLE = ("consequence", "cause", "initiating_frequency", "mitigated_frequency", "severity")
_MOST_ROWS = 120


def read_lopa_form(ledger: SheetLedger) -> SourceTable | None:
    """As a table whose lines are the sheet's rows, with a column for each field."""
    sheet = ledger.sheet
    rows = [*islice((row for row, line in enumerate(sheet.rows) if any(line)), _MOST_ROWS + 1)]
    margin = min((own_cells(sheet.rows[row]) or [(0, "")])[0][0] for row in rows) if rows else 0
    senses = {
        row: _sense(sheet.rows[row][margin]) for row in rows[:_MOST_ROWS] if is_typed(sheet.rows[row][margin])
    }
    found = [*senses.values()]
    if len(rows) > _MOST_ROWS or found.count("cause") != 1 or not {"consequence", "layer"} <= {*found}:
        return None
    causes = next(own_cells(sheet.rows[row]) for row, sense in senses.items() if sense == "cause")
    if len(causes) > 2 and not any(is_number(text, "frequency") for _, text in causes):
        # It has a column for each cause.
        return None
    first = min(row for row, sense in senses.items() if sense in _PARTS)
    table = SourceTable(ledger, Header(first, first, [()] * len(sheet.rows[0])))
    for row in rows:
        if row < first:
            table.read_furniture(row)
    sense, sources = "", dict[str, int]()
    for row in (row for row in rows if row >= first):
        sense = senses.get(row, sense)
        ledger.cells[row, margin] = passed("label")
        table.lines.append([""] * (len(_FIELDS) + 1))
        table.row_numbers.append(row + 1)
        for at, text, field in _entries(sheet, row, margin, sense):
            ledger.cells[row, at] = _enter(table, field, text)
            sources.setdefault(field, at)
    table.columns = [
        _column(table, index, field, sources.get(field, margin)) for index, field in enumerate(_FIELDS)
    ]
    return table


def _sense(label: str) -> str:
    """ "result" for a line that is worked out, and "" for one that is not known."""
    if pattern("lopa_result").search(fold(label)):
        return "result"
    short = label.partition("(")[0].partition("/")[0]
    if pattern("not_a_layer").search(fold(label)):
        return "safeguard"
    if sense_of(" ".join(short.split()[:2])) == "recommendation":
        return "recommendation"
    loosely = keyword_in(short, also=("enabling", "modifier", "layer", "tolerable_frequency"))
    return next(
        (each for each in (sense_of(short), sense_of(label), loosely and loosely.field) if each in _PARTS), ""
    )


def _entries(sheet: Sheet, row: int, margin: int, sense: str) -> list[tuple[int, str, str]]:
    """Each cell's column, text and field. What is struck out, or has an unknown label, is a note."""
    cells = [(at, text) for at, text in own_cells(sheet.rows[row]) if at > margin]
    is_struck = any(text == sheet.remarks[row, at].struck for at, text in cells if (row, at) in sheet.remarks)
    if sense == "result":
        return [(at, text, "") for at, text in cells]
    if sense not in _PARTS or is_struck:
        return [
            (at, f"{sheet.rows[row][margin]} {'✗ ' * is_struck}{text}".strip(), "notes") for at, text in cells
        ]
    figures = [
        at for at, text in cells if is_broken(text) or (is_number(text, "frequency") and not is_nothing(text))
    ]
    return [
        (at, text, _PARTS[sense][at in figures[:1]] if at not in figures[1:] else "notes")
        for at, text in cells
    ]


def _enter(table: SourceTable, field: str, text: str) -> str:
    """Returns the cell's fate."""
    if not field or is_nothing(text):
        return passed("says_nothing" if field else "recalculated")
    line, at = table.lines[0 if field in _SINGLE else -1], _FIELDS.index(field)
    if line[at] and field not in ("cause", "consequence", "notes"):
        return _enter(table, "notes", text)
    line[at] = f"{line[at]}\n{text}" if line[at] else text
    return (
        passed("recalculated")
        if field == "mitigated_frequency"
        else "safeguard"
        if field == "layer"
        else field
    )


def _column(table: SourceTable, index: int, field: str, source: int) -> Column:
    values = [*filter(None, dict.fromkeys(line[index] for line in table.lines))]
    meaning = Meaning("safeguard" if field == "layer" else field, "current" * (field == "severity"))
    return Column(
        index,
        field.replace("_", " ").capitalize(),
        values,
        meaning,
        "layer" * (field == "layer"),
        source=source,
    )
