"""Scenarios that run down the page: labels on the left, and a card or a column for each.

They are turned into an ordinary worksheet, which is read in place of the sheet. Its cells' fates and the
places of its warnings are then carried back.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from hazop.methods.text import fold
from importing.cells.sheet import Position, Sheet, as_merged, column_letter, own_cells, position_of
from importing.languages import word_set
from importing.problems import Problem
from importing.reading.headings import NODE_SENSES, sense_of
from importing.reading.ledger import SheetLedger, passed

_MOST_LINES, _MOST_LABELS, _LONGEST_LABEL = 20_000, 60, 80
_TELLING = {"cause", "consequence", "effect", "threat", "scenario", "what_if"}

# By folded label, where its values are.
_Card = dict[str, list[Position]]


@dataclass
class Turned:
    """`origins` has the place on the `source` of each cell of the `ledger`'s sheet."""

    source: SheetLedger
    ledger: SheetLedger
    origins: dict[Position, Position] = field(default_factory=dict)

    def carry_back(self, problems: list[Problem]) -> None:
        self.source.rest = passed("label")
        for row, fates in enumerate(self.ledger.fates()):
            self.source.cells |= {
                self.origins[row, at]: fate
                for at, fate in enumerate(fates)
                if fate and (row, at) in self.origins
            }
        rows = {row: origin[0] for (row, _), origin in sorted(self.origins.items(), reverse=True)}
        for problem in problems:
            if problem.sheet == self.source.sheet.name and problem.row:
                at = position_of(f"{problem.column or 'A'}{problem.row}")
                row, column = self.origins.get(at, (rows.get(at[0], 0), -1))
                problem.row, problem.column = (
                    row + 1,
                    column_letter(column) if problem.column and column >= 0 else "",
                )


def turn(source: SheetLedger) -> Turned | None:
    sheet = source.sheet
    lines = [
        (row, cells) for row, line in enumerate(sheet.rows[: _MOST_LINES + 1]) if (cells := own_cells(line))
    ]
    known = Counter(cells[0][0] for _, cells in lines[:200] if len(cells) > 1 and sense_of(cells[0][1]))
    if len(sheet.rows) > _MOST_LINES or not known:
        return None
    labels: dict[str, Position] = {}
    parts = [*_parts(lines, known.most_common(1)[0][0], labels)]
    senses = {sense_of(sheet.rows[row][column]) for row, column in labels.values()} - {""}
    if len(senses) < 3 or senses.isdisjoint(_TELLING) or len(labels) > _MOST_LABELS:
        return None
    turned = _Builder(
        source, max(len(labels), len(sheet.rows[0]) if len(sheet.rows[0]) <= _MOST_LABELS else 0)
    )
    for part in parts:
        if not isinstance(part, dict):
            turned.add(part, is_prose=True)
            continue
        if labels and not turned.has_header:
            turned.has_header = True
            turned.add([*labels.values()])
        for record in _records(part, labels, sheet):
            turned.add(record)
        turned.add([at for places in part.values() for at in places if at not in turned.used], is_prose=True)
    return turned.finish()


def _parts(
    lines: list[tuple[int, list[tuple[int, str]]]], margin: int, labels: dict[str, Position]
) -> Iterator[_Card | list[Position | None]]:
    """The cards, and the other lines between them. A card ends where one of its labels comes again."""
    card: _Card = {}
    for row, cells in lines:
        (column, text), values = cells[0], cells[1:]
        is_labelled = (
            column == margin
            and len(text) <= _LONGEST_LABEL
            and (values or (sense_of(text) and not _is_a_title(text)))
        )
        if values and all(fold(each) in word_set("entries") for _, each in values):
            continue
        if not is_labelled:
            if len(cells) == 1 and card:
                yield card
                card = {}
            yield [(row, at) for at, _ in cells]
            continue
        # As in "Severity | 4 | Likelihood | 2".
        is_paired = len(cells) in (4, 6) and all(len(each) > 2 and sense_of(each) for _, each in cells[::2])
        for (at, label), *own in (
            [cells[at : at + 2] for at in range(0, len(cells), 2)] if is_paired else [cells]
        ):
            key = fold(label).rstrip(" :")
            if key in card:
                yield card
                card = {}
            labels.setdefault(key, (row, at))
            card[key] = [(row, each) for each, _ in own]
    yield from [card] * bool(card)


def _is_a_title(text: str) -> bool:
    return ":" in text.rstrip(":") or sense_of(text) in NODE_SENSES


def _records(card: _Card, labels: dict[str, Position], sheet: Sheet) -> Iterator[list[Position | None]]:
    """One for each column that tells a scenario. A value that stands above them serves them all."""
    told = [places for key, places in card.items() if sense_of(key) in _TELLING]
    columns = (
        sorted({column for places in told for _, column in places})
        if any(len(each) > 1 for each in told)
        else []
    )
    for column in (*columns,) or (None,):
        record: list[Position | None] = []
        for key in labels:
            places = card.get(key, [])
            own = next((at for at in places if column in (None, at[1])), None)
            is_shared = (
                len(places) == 1 and columns and places[0][1] == columns[0] and _is_above(places[0], told)
            )
            is_merged = next(
                (at for at in places if column and at[1] < column < at[1] + sheet.spans.get(at, 1)), None
            )
            record.append(own or is_merged or (places[0] if is_shared else None))
        yield record


def _is_above(at: Position, told: list[list[Position]]) -> bool:
    return all(at[0] < places[0][0] for places in told if len(places) > 1)


class _Builder:
    def __init__(self, source: SheetLedger, width: int) -> None:
        self._source, self._width = source, width + 1
        self._sheet, self._origins = (
            Sheet(source.sheet.name, [], source.sheet.hidden),
            dict[Position, Position](),
        )
        self.used: set[Position] = set()
        self.has_header = False

    def add(self, places: list[Position | None], *, is_prose: bool = False) -> None:
        if not any(places):
            return
        source, sheet, row = self._source.sheet, self._sheet, len(self._sheet.rows)
        sheet.rows.append([""] * self._width)
        for column, at in enumerate(places[: self._width]):
            if at is None:
                continue
            text = source.rows[at[0]][at[1]]
            sheet.rows[row][column] = as_merged(text) if at in self.used else text
            if at in self.used:
                sheet.merged_rows.add(row)
                continue
            self.used.add(at)
            self._origins[row, column] = at
            sheet.remarks |= {(row, column): source.remarks[at]} if at in source.remarks else {}
            sheet.uncalculated |= {(row, column)} if at in source.uncalculated else set()
            sheet.hidden_rows |= (
                {row} if at[0] in source.hidden_rows or at[1] in source.hidden_columns else set()
            )
            sheet.headings |= {row} if at[0] in source.headings else set()
        sheet.prose |= {row} if is_prose else set()

    def finish(self) -> Turned:
        sheet = self._sheet
        # People write remarks in a form's number fields.
        sheet.merged_rows.add(len(sheet.rows) - 1)
        sheet.margins = self._source.sheet.margins
        return Turned(self._source, SheetLedger(sheet), self._origins)
