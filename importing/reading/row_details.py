"""The rest of a scenario: its safeguards, recommendations, LOPA data and free text."""

import dataclasses
import re
from collections.abc import Callable
from datetime import date
from operator import itemgetter
from typing import Any, NamedTuple

from hazop.methods.numbering import recommendation_label
from importing.cells.sheet import Memo, Merged
from importing.problems import Warnings
from importing.reading.cell_reader import CellReader, Item
from importing.reading.column import Column, having
from importing.reading.dates import day_comes_first, readings_of
from importing.reading.ledger import passed
from importing.reading.lists import split_reference
from importing.reading.lopa_details import LopaReader, split_value
from importing.reading.meanings import RECOMMENDATION_DETAILS, SAFEGUARD_DETAILS
from importing.reading.numbers import as_reduction, is_number, read_number
from importing.reading.phrases import after_ditto, answer_of, is_ditto, is_nothing, status_of
from importing.reading.plain_safeguards import PlainSafeguards
from importing.reading.registers import Registers
from importing.reading.standing import split_planned, standing_marked, standing_of
from importing.reading.study import Lopa, Recommendation, Row, Safeguard
from importing.reading.worksheet import Worksheet
from lopa.methods.credit import KINDS

_COUNTED = re.compile(r"([^\W\d]{0,3}[ .#-]?)0*([1-9]\d{0,5})")
_LABEL = re.compile(r"(?=.*\d)[\w./ -]{1,40}")
# With this canonical column, each recommendation is written as "LABEL: text".
_BESIDE_LABELS = "Recommendation number"
_GIVE_A_PFD = ("pfd", "layer_rrf", "layer_credits")


class _Claim(NamedTuple):
    """What one row's LOPA makes of a safeguard."""

    safeguard: int
    is_credited: bool
    is_sized: bool = False
    override: str = ""


class _Cited(NamedTuple):
    safeguards: list[int]
    recommendations: list[int]
    claims: list[_Claim]


@dataclasses.dataclass(slots=True)
class _List:
    """A column of safeguards or recommendations, with the columns that describe its items."""

    column: Column
    details: list[Column]
    # Whether it has only the words of safeguards.
    is_bare: bool = False
    known: dict[object, _Cited] = dataclasses.field(default_factory=dict)
    cells: Callable[[list[str]], Any] = dataclasses.field(init=False)
    blank: object = dataclasses.field(init=False)

    def __post_init__(self) -> None:
        indexes = [each.index for each in (self.column, *self.details)]
        self.cells = itemgetter(*indexes)
        self.blank = self.cells([""] * (max(indexes) + 1))


class DetailReader:
    """Reads one line at a time into the row that it belongs to."""

    def __init__(
        self, worksheet: Worksheet, registers: Registers, day_first: bool | None, warnings: Warnings
    ) -> None:
        table, columns = worksheet
        self._cells, self._registers = CellReader(table, warnings), registers
        self._is_verbatim = table.is_verbatim
        used = [column for column in columns if column.values]
        self._texts = [
            column for column in used if column.field in ("extra", "notes", "detection", "alarp", "score")
        ]
        self._lopa = LopaReader(self._cells, columns)
        self._lists_credit = bool(having(columns, "credited"))
        self._lists_types = table.is_verbatim and bool(having(columns, "layer_type"))
        self._asks_if_layer = bool(having(used, "is_layer"))
        self._lists = self._lists_of("safeguard", SAFEGUARD_DETAILS, columns)
        self._lists += [_List(each, []) for each in having(used, "layer_pfd")]
        self._lists.sort(key=lambda each: each.column.index)
        self._lists += self._lists_of("recommendation", RECOMMENDATION_DETAILS, columns)
        dates = (
            item
            for column in having(used, "due")
            for text in column.values
            for item in self._cells.split(text)
        )
        self._day_first = day_comes_first(dates) if day_first is None else day_first
        self._dates, self._statuses, self._standings = Memo(readings_of), Memo(status_of), Memo(standing_of)
        self._plain = PlainSafeguards(registers)
        # Where the words of its safeguards may be all that a line has, their column, and all the others.
        bare = next((each for each in self._lists if each.is_bare and not self._lopa.columns), None)
        others = [
            column for each in self._lists if each is not bare for column in (each.column, *each.details)
        ]
        self._bare = bare.column.index if bare else -1
        self._others = itemgetter(-1, -1, *(each.index for each in (*others, *self._texts)))
        self._no_others = ("",) * (2 + len(others) + len(self._texts))
        self._row_above = Row()
        self._claims: list[_Claim] = []

    def _lists_of(self, field: str, detail_fields: tuple[str, ...], columns: list[Column]) -> list[_List]:
        """A detail describes the nearest list to its left. One that is there once describes the layers."""
        listed = having(columns, field)
        details = [column for column in columns if column.field in detail_fields and column.values]
        if not listed:
            self._texts += details
        layers = [column for column in listed if column.sense == "layer"]

        def described(detail: Column) -> Column:
            before = [column for column in layers or listed if column.index < detail.index]
            return before[-1] if before else (layers or listed)[0]

        lists = []
        for column in listed:
            own = [each for each in details if described(each) is column]
            # An item has one of each, so a second column of a kind is kept as text.
            first = {(each.field, each.name * each.field.endswith("extra")): each for each in reversed(own)}
            self._texts += [each for each in own if each not in first.values()]
            own = [*first.values()][::-1]
            if column.values or own:
                is_bare = field == "safeguard" and not (own or column.sense == "layer" or self._is_verbatim)
                lists.append(_List(column, own, is_bare))
        return lists

    def read(self, row: Row, first: int, lines: list[list[str]]) -> None:
        cells = self._cells
        self._row_above, cells.row = cells.row, row
        is_bare = self._bare >= 0 and len(lines) == 1 and self._others(lines[0]) == self._no_others
        if is_bare and (items := self._plain[lines[0][self._bare]]):
            row.safeguards = items
            return
        self._claims = []
        for offset, line in enumerate(lines):
            cells.index = first + offset
            for column in self._texts:
                text = line[column.index]
                if text and not (offset and isinstance(text, Merged)):
                    cells.keep(column, str(text))
            for each in self._lists:
                key = each.cells(line)
                if key != each.blank and not (offset and isinstance(key, Merged)):
                    self._read_list(line, each, key)
            if self._lopa.columns:
                self._lopa.read(line, is_first=not offset)
        if self._claims and self._lists_credit:
            row.lopa = row.lopa or Lopa()
        if row.lopa:
            claims, cells.index = self._claims, first
            row.lopa.layers = list(dict.fromkeys(each.safeguard for each in claims if each.is_credited))
            row.lopa.sized = next((each.safeguard for each in claims if each.is_sized), None)
            row.lopa.overrides = {each.safeguard: each.override for each in claims if each.override}
            self._lopa.check(row.lopa, lines[0], self._registers.safeguards)

    def _read_list(self, line: list[str], listed: _List, key: Any) -> None:
        found: tuple[list[int], list[int], list[_Claim]] | None
        if listed.is_bare and (items := self._plain[key]):
            found = items, [], []
        elif (found := listed.known.get(key)) is None:
            self._cells.is_clean = True
            found = self._cited(line, listed.column, listed.details)
            # Whatever warns or keeps a text must be done again for each row.
            if self._cells.is_clean:
                listed.known[key] = found
        row = self._cells.row
        safeguards, actions, claims = found
        if safeguards:
            row.safeguards = [*dict.fromkeys(row.safeguards + safeguards)] if row.safeguards else safeguards
        if actions:
            row.recommendations = [*dict.fromkeys(row.recommendations + actions)]
        if claims:
            self._claims += claims

    def _cited(self, line: list[str], column: Column, details: list[Column]) -> _Cited:
        text, above = line[column.index], self._row_above
        is_safeguard = column.field != "recommendation"
        if self._is_verbatim or not is_ditto(text):
            return (self._safeguards if is_safeguard else self._recommendations)(line, column, details)
        self._cells.is_clean = False
        if not (above.safeguards if is_safeguard else above.recommendations):
            self._cells.warn("nothing_above", column, text=text)
        for detail in details:
            if not is_nothing(line[detail.index]) and not is_ditto(line[detail.index]):
                self._cells.keep(detail, line[detail.index])
        if not is_safeguard:
            return _Cited([], above.recommendations, [])
        return _Cited(
            above.safeguards, [], [_Claim(each, True) for each in (above.lopa.layers if above.lopa else ())]
        )

    def _safeguards(self, line: list[str], column: Column, details: list[Column]) -> _Cited:
        cells, found = self._cells, _Cited([], [], [])
        is_layer = column.field == "layer_pfd" or (column.sense == "layer" and bool(self._lopa.columns))
        whole, planned = (line[column.index], "") if self._is_verbatim else split_planned(line[column.index])
        is_one = is_layer and (
            is_number(whole, "probability")
            or (whole.count("\n") == 1 and is_number(whole.partition("\n")[2], "probability"))
        )
        items: list[Item] = (
            [(None, whole)]
            if is_one and not is_nothing(whole)
            else cells.items(whole, lines=True, semicolons=True)
        )
        for (_, item), about in zip(items, cells.paired(line, items, details), strict=True):
            if not (text := item):
                continue
            if not self._is_verbatim and (added := after_ditto(text)) is not None:
                found.safeguards.extend(self._row_above.safeguards)
                if not self._row_above.safeguards:
                    cells.warn("nothing_above", column, text=text)
                cells.is_clean, text = False, added
                if not text:
                    continue
            if not self._is_verbatim and not self._is_in_place(text, about, column, found):
                continue
            safeguard = (
                self._layer(text, column)
                if is_layer
                else Safeguard(text, layer_type="" if self._lists_types else None)
            )
            if safeguard is not None:
                self._add_safeguard(safeguard, about, column, found)
        for _, text in cells.items(planned, lines=True, semicolons=True) if planned else ():
            if text:
                self._plan(text, column, found)
        found.safeguards[:] = dict.fromkeys(found.safeguards)
        return found

    def _is_in_place(self, text: str, about: list[tuple[Column, str]], column: Column, found: _Cited) -> bool:
        """One that is not becomes a recommendation, or is kept as text."""
        marks = (
            standing_marked(value, is_asked=each.sense == "in_place")
            for each, value in about
            if each.field == "in_place"
        )
        standing = next(filter(None, marks), "") or self._standings[text]
        if standing == "planned":
            self._plan(text, column, found)
        elif standing:
            self._cells.warn(f"measure_{standing}", column, text=text[:200])
        if standing in ("", "weak"):
            return True
        if standing != "planned":
            self._cells.keep(column, text)
        for detail, value in about:
            self._cells.keep(detail, value)
        return False

    def _plan(self, text: str, column: Column, found: _Cited) -> None:
        self._cells.warn("measure_planned", column, text=text[:200])
        place = self._cells.place(column)
        found.recommendations.append(self._registers.recommendation(Recommendation(text), place))

    def _layer(self, text: str, column: Column) -> Safeguard | None:
        """On a LOPA sheet a cell gives a layer's PFD, its description, or both. A PFD of 1 is no layer."""
        name, value = (
            (column.name.rpartition(" / ")[2], text) if is_number(text, "probability") else split_value(text)
        )
        is_rrf = read_number(value, "probability").problem == "probability_range" and re.fullmatch(
            r"10[0.,]*", value
        )
        number = as_reduction(value, in_credits=False) if is_rrf else None
        pfd = (
            self._cells.checked(number, value, column)
            if number
            else self._cells.number(value, "probability", column)
            if value
            else None
        )
        if value == text and pfd in (None, 0, 1):
            self._cells.is_clean = False
            self._cells.table.settle(
                self._cells.index, column.at, "extra" if pfd is None else passed("says_nothing")
            )
            return None
        return Safeguard(name, pfd=pfd)

    def _add_safeguard(
        self, safeguard: Safeguard, about: list[tuple[Column, str]], column: Column, found: _Cited
    ) -> None:
        cells, answers, override = self._cells, {}, ""
        for detail, value in about:
            field = detail.field
            if field in ("tag", "relies_on") or (field == "layer_type" and value in KINDS):
                setattr(safeguard, field, str(value))
            elif field == "pfd":
                safeguard.pfd = cells.number(value, "probability", detail)
            elif field in _GIVE_A_PFD:
                pfd = cells.checked(as_reduction(value, in_credits=field == "layer_credits"), value, detail)
                safeguard.pfd = max(filter(None, (pfd, safeguard.pfd)), default=None)
            elif field == "override":
                override = value
            elif field == "safeguard_extra":
                safeguard.extra[detail.name] = value
            elif field in ("layer_type", "in_place") or (answer := answer_of(value)) is None:
                cells.keep(detail, value)
            else:
                answers[field] = answer
        by_pfd = (
            safeguard.pfd is not None
            and not self._is_verbatim
            and not (self._asks_if_layer and column.field != "layer_pfd")
        )
        safeguard.is_layer = answers.get("is_layer", by_pfd)
        if by_pfd:
            cells.warnings.add_once("criteria_assumed")
        place = None if column.field == "layer_pfd" else cells.place(column)
        index = self._registers.safeguard(safeguard, place, verbatim=self._is_verbatim)
        found.safeguards.append(index)
        claim = _Claim(
            index,
            answers.get("credited", safeguard.is_layer and not self._lists_credit),
            answers.get("sized", False),
            override,
        )
        if any(claim[1:]):
            found.claims.append(claim)

    def _recommendations(self, line: list[str], column: Column, details: list[Column]) -> _Cited:
        cell, cells = line[column.index], self._cells
        # Bare lines are one text, unless as many owners or dates stand beside them.
        breaks = cell.count("\n")
        by_line = breaks > 0 and any(
            line[each.index].count("\n") == breaks for each in details if each.field != "response"
        )
        items = cells.items(cell, lines=by_line, semicolons=False)
        cited: dict[int, None] = {}
        for (listed_as, text), about in zip(items, cells.paired(line, items, details), strict=True):
            if not text:
                continue
            is_numbered = "recommendation_number" in [detail.meaning.field for detail, _ in about]
            number, text = (None, text) if is_numbered else split_reference(text)
            new = Recommendation(text, number or None)
            if self._is_verbatim and any(detail.name == _BESIDE_LABELS for detail, _ in about):
                new.label, _, new.text = text.partition(": ") if ": " in text else ("", "", text)
            for detail, value in about:
                self._describe(new, detail, value)
            cited[
                self._registers.recommendation(
                    new, cells.place(column), listed_as, verbatim=self._is_verbatim
                )
            ] = None
        return _Cited([], list(cited), [])

    def _describe(self, recommendation: Recommendation, column: Column, text: str) -> None:
        field = column.field
        if field in ("owner", "response"):
            setattr(recommendation, field, str(text))
        elif field == "due":
            recommendation.due = self._date(text, column)
        elif field == "recommendation_extra":
            recommendation.extra[column.name] = text
        elif field == "status":
            status = self._statuses[text]
            recommendation.status = status or "open"
            if status is None:
                self._cells.keep(column, text, "status_unread")
        elif counted := _COUNTED.fullmatch(text):
            recommendation.number = int(counted[2])
            if counted[1] and text != recommendation_label(recommendation.number):
                recommendation.label = str(text)
        elif _LABEL.fullmatch(text):
            recommendation.label = str(text)
        else:
            self._cells.keep(column, text)

    def _date(self, text: str, column: Column) -> date | None:
        by_day, by_month = self._dates[text]
        found = (by_month or by_day) if self._day_first is False else (by_day or by_month)
        if found is None:
            self._cells.keep(column, text, "date_unread")
        elif by_day and by_month and by_day != by_month and self._day_first is None:
            self._cells.warn("date_ambiguous", column, text=text, date=found.isoformat())
        return found
