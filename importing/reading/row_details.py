"""The rest of a scenario: its safeguards, recommendations, LOPA data and free text."""

import re
from datetime import date
from operator import itemgetter
from typing import NamedTuple

from importing.reading.columns import Column
from importing.reading.dates import day_comes_first, readings_of
from importing.reading.lists import split_list, split_reference, split_verbatim
from importing.reading.meanings import LOPA_FIELDS, RECOMMENDATION_DETAILS, SAFEGUARD_DETAILS
from importing.reading.numbers import read_number
from importing.reading.phrases import answer_of, is_ditto, is_nothing, status_of
from importing.reading.problems import Place, Warnings
from importing.reading.registers import Registers
from importing.reading.sheet import Memo, Merged
from importing.reading.study import Factor, Lopa, Recommendation, Row, Safeguard
from importing.reading.tables import Table
from lopa.methods.credit import KINDS

# These may be given once for a whole list. A PFD or a number belongs to one item only.
_SHARED = ("owner", "due", "status", "response", "is_layer", "credited")


class _Claim(NamedTuple):
    """What one row's LOPA makes of a safeguard."""

    safeguard: int
    is_credited: bool
    is_sized: bool = False
    override: str = ""


class DetailReader:
    """Reads one line at a time into the row that it belongs to."""

    def __init__(
        self,
        table: Table,
        columns: list[Column],
        registers: Registers,
        day_first: bool | None,
        warnings: Warnings,
    ) -> None:
        self._table, self._registers, self._warnings = table, registers, warnings
        self._is_verbatim, self._strict = table.is_verbatim, table.is_plain
        used = [column for column in columns if column.values]

        def having(*fields: str) -> list[Column]:
            return [column for column in used if column.meaning.field in fields]

        self._texts = having("extra", "notes", "detection", "alarp")
        self._lopa = having(*LOPA_FIELDS)
        self._safeguard_details = having(*SAFEGUARD_DETAILS)
        self._recommendation_details = having(*RECOMMENDATION_DETAILS)
        self._lists_credit = any(column.meaning.field == "credited" for column in columns)
        self._lists_types = self._is_verbatim and any(each.meaning.field == "layer_type" for each in columns)
        self._asks_if_layer = bool(having("is_layer"))
        self._lists = []
        for field, details in (
            ("safeguard", self._safeguard_details),
            ("recommendation", self._recommendation_details),
        ):
            listed = [column for column in columns if column.meaning.field == field]
            if not listed:
                self._texts += details
            # With several lists, the details describe the layers, or else the nearest list to their left.
            before = [column for column in listed if details and column.index < details[0].index] or listed[
                :1
            ]
            described = next(
                (column for column in listed if column.term == "layer"), before[-1] if before else None
            )
            for column in listed:
                own = details if column is described else []
                if column.values or own:
                    self._lists.append((column, own, itemgetter(column.index, *(one.index for one in own))))
        dates = (item for column in having("due") for text in column.values for item in self._split(text))
        self._day_first = day_comes_first(dates) if day_first is None else day_first
        self._dates = Memo(readings_of)
        self._statuses = Memo(status_of)
        self._known: dict[tuple[int, object], tuple[list[int], list[_Claim]]] = {}
        self._row = self._row_above = Row()
        self._claims: list[_Claim] = []
        self._index = 0
        self._is_clean = True

    def read(self, row: Row, first: int, lines: list[list[str]]) -> None:
        self._row_above, self._row = self._row, row
        self._claims = []
        for offset, line in enumerate(lines):
            self._index = first + offset
            for column in self._texts:
                text = line[column.index]
                if text and not (offset and isinstance(text, Merged)):
                    self._keep(column, str(text))
            for column, details, cells in self._lists:
                if details or (
                    line[column.index] and not (offset and isinstance(line[column.index], Merged))
                ):
                    self._read_list(line, column, details, cells(line))
            if self._lopa:
                self._read_lopa(line, is_first=not offset)
        if self._claims and self._lists_credit:
            row.lopa = row.lopa or Lopa()
        if row.lopa:
            claims = self._claims
            row.lopa.layers = list(dict.fromkeys(each.safeguard for each in claims if each.is_credited))
            row.lopa.sized = next((each.safeguard for each in claims if each.is_sized), None)
            row.lopa.overrides = {each.safeguard: each.override for each in claims if each.override}

    def _read_list(self, line: list[str], column: Column, details: list[Column], cells: object) -> None:
        is_safeguard = column.meaning.field == "safeguard"
        found = self._known.get((column.index, cells))
        if found is None:
            text = line[column.index]
            if not self._is_verbatim and is_ditto(text):
                above = self._row_above
                found = (
                    (above.safeguards if is_safeguard else above.recommendations),
                    [_Claim(each, True) for each in above.lopa.layers] if above.lopa and is_safeguard else [],
                )
                if not found[0]:
                    self._warn("nothing_above", column, text=text)
            else:
                self._is_clean = True
                found = (self._safeguards if is_safeguard else self._recommendations)(line, column, details)
                # Whatever warns or keeps a text must be done again for each row.
                if self._is_clean:
                    self._known[column.index, cells] = found
        if found[0]:
            cited = self._row.safeguards if is_safeguard else self._row.recommendations
            cited[:] = dict.fromkeys(cited + found[0]) if cited else found[0]
            self._claims += found[1]

    def _safeguards(
        self, line: list[str], column: Column, details: list[Column]
    ) -> tuple[list[int], list[_Claim]]:
        items = self._items(line[column.index], lines=True, semicolons=True)
        cited: dict[int, None] = {}
        claims: list[_Claim] = []
        place = self._place(column)
        for (_, text), about in zip(items, self._paired(line, items, details), strict=True):
            if not text:
                continue
            safeguard = Safeguard(text, layer_type="" if self._lists_types else None)
            answers, override = {}, ""
            for detail, value in about:
                field = detail.meaning.field
                if field == "tag":
                    safeguard.tag = value
                elif field == "pfd":
                    safeguard.pfd = self._number(value, "probability", detail)
                elif field == "relies_on":
                    safeguard.relies_on = value
                elif field == "override":
                    override = value
                elif field == "layer_type" and value in KINDS:
                    safeguard.layer_type = value
                elif field == "layer_type" or (answer := answer_of(value)) is None:
                    self._keep(detail, value)
                else:
                    answers[field] = answer
            by_pfd = safeguard.pfd is not None and not self._asks_if_layer and not self._is_verbatim
            safeguard.is_layer = answers.get("is_layer", by_pfd)
            if by_pfd:
                self._warnings.add_once("criteria_assumed")
            index = self._registers.safeguard(safeguard, place, verbatim=self._is_verbatim)
            cited[index] = None
            is_credited = answers.get("credited", safeguard.is_layer and not self._lists_credit)
            claim = _Claim(index, is_credited, answers.get("sized", False), override)
            if any(claim[1:]):
                claims.append(claim)
        return list(cited), claims

    def _recommendations(
        self, line: list[str], column: Column, details: list[Column]
    ) -> tuple[list[int], list[_Claim]]:
        cell = line[column.index]
        # Bare lines are one text, unless as many owners or dates stand beside them.
        breaks = cell.count("\n")
        by_line = breaks > 0 and any(
            line[detail.index].count("\n") == breaks
            for detail in details
            if detail.meaning.field != "response"
        )
        items = self._items(cell, lines=by_line, semicolons=False)
        cited: dict[int, None] = {}
        for (listed_as, text), about in zip(items, self._paired(line, items, details), strict=True):
            if not text:
                continue
            is_numbered = any(detail.meaning.field == "recommendation_number" for detail, _ in about)
            number, text = (None, text) if is_numbered else split_reference(text)
            new = Recommendation(text, number or None)
            for detail, value in about:
                self._describe(new, detail, value)
            place = self._place(column)
            cited[self._registers.recommendation(new, place, listed_as, verbatim=self._is_verbatim)] = None
        return list(cited), []

    def _describe(self, recommendation: Recommendation, column: Column, text: str) -> None:
        field = column.meaning.field
        if field == "owner":
            recommendation.owner = text
        elif field == "response":
            recommendation.response = text
        elif field == "due":
            recommendation.due = self._date(text, column)
        elif field == "status":
            status = self._statuses[text]
            recommendation.status = status or "open"
            if status is None:
                self._keep(column, text, "status_unread")
        elif number := re.fullmatch(r"[^\W\d]{0,3}[ .#-]?0*([1-9]\d{0,5})", text):
            recommendation.number = int(number[1])
        else:
            self._keep(column, text)

    def _date(self, text: str, column: Column) -> date | None:
        by_day, by_month = self._dates[text]
        found = (by_month or by_day) if self._day_first is False else (by_day or by_month)
        if found is None:
            self._keep(column, text, "date_unread")
        elif by_day and by_month and by_day != by_month and self._day_first is None:
            self._warn("date_ambiguous", column, text=text, date=found.isoformat())
        return found

    def _read_lopa(self, line: list[str], *, is_first: bool) -> None:
        cells = {
            column.meaning: (column, text)
            for column in self._lopa
            if (text := line[column.index]) and (is_first or not isinstance(text, Merged))
        }
        lopa = self._row.lopa or Lopa()
        for meaning, (column, text) in cells.items():
            field = meaning.field
            if field == "cause_tags":
                lopa.cause_tags = joined(lopa.cause_tags, str(text))
                continue
            if field == "control_system_is_cause":
                if (answer := answer_of(text)) is None:
                    self._keep(column, text)
                lopa.control_system_is_cause |= bool(answer)
                continue
            if field.endswith("_frequency"):
                value = self._number(text, "frequency", column)
                if getattr(lopa, field) is None:
                    setattr(lopa, field, value)
                elif value != getattr(lopa, field):
                    self._keep(column, text, "list_mismatch")
                continue
            kind = field.removesuffix("_probability")
            if kind != field and meaning._replace(field=kind) in cells:
                continue
            factors = lopa.enabling if kind == "enabling" else lopa.modifiers
            factors += self._factors(line, column, cells.get(meaning._replace(field=f"{kind}_probability")))
        if lopa != Lopa():
            self._row.lopa = lopa

    def _factors(self, line: list[str], column: Column, values: tuple[Column, str] | None) -> list[Factor]:
        category = column.meaning.category
        texts = self._split(line[column.index])
        if values is None or values[0] is column:
            # One column alone holds either probabilities or descriptions.
            return [
                Factor("", self._number(text, "probability", column), category)
                if values or read_number(text, "probability").problem != "not_a_number"
                else Factor(text, None, category)
                for text in texts
                if not is_nothing(text)
            ]
        items: list[tuple[int | None, str]] = [(None, text or " ") for text in texts]
        factors = []
        for text, about in zip(texts, self._paired(line, items, [values[0]]), strict=True):
            probability = self._number(about[0][1], "probability", values[0]) if about else None
            if self._is_verbatim or not (is_nothing(text) and probability in (None, 1)):
                factors.append(Factor(text, probability, category))
        return factors

    def _items(self, cell: str, *, lines: bool, semicolons: bool) -> list[tuple[int | None, str]]:
        if self._is_verbatim:
            return [(None, item) for item in split_verbatim(cell)]
        items = split_list(cell, lines=lines, semicolons=semicolons)
        return [(number, "" if is_nothing(item) else item) for number, item in items]

    def _split(self, cell: str) -> list[str]:
        if self._is_verbatim:
            return split_verbatim(cell)
        if "\n" not in cell and ";" not in cell:
            return [cell]
        return [item for _, item in split_list(cell, lines=True, semicolons=True)]

    def _paired(
        self, line: list[str], items: list[tuple[int | None, str]], details: list[Column]
    ) -> list[list[tuple[Column, str]]]:
        """For each item of a list, what the columns beside it say of it."""
        paired: list[list[tuple[Column, str]]] = [[] for _ in items]
        if not details:
            return paired
        has_items = any(text for _, text in items)
        for column in details:
            cell = line[column.index]
            if not cell:
                continue
            values = [cell] if len(items) == 1 and cell[0] != "•" else self._split(cell)
            if len(values) == 1 and column.meaning.field in _SHARED:
                values = values * len(items)
            if has_items and len(values) == len(items):
                for about, value in zip(paired, values, strict=True):
                    if value and (self._is_verbatim or not is_nothing(value)):
                        about.append((column, value))
            elif not is_nothing(cell):
                self._keep(column, cell, "list_mismatch" if has_items else "")
        return paired

    def _number(self, text: str, kind: str, column: Column) -> float | None:
        number = read_number(text, kind, ".," if self._is_verbatim else column.decimal_mark)
        if number.problem:
            self._is_clean = False
            number.report(text, self._place(column), self._warnings, strict=self._strict)
            if number.value is None:
                self._keep(column, text)
        return number.value

    def _keep(self, column: Column, text: str, warning: str = "") -> None:
        self._is_clean = False
        if warning:
            self._warn(warning, column, text=text)
        row, field = self._row, column.meaning.field
        if field == "notes":
            row.notes = joined(row.notes, text)
        elif field == "detection":
            row.detection = joined(row.detection, text)
        elif field == "alarp":
            row.alarp = joined(row.alarp, text)
        else:
            row.extra[column.name] = joined(row.extra.get(column.name, ""), text)

    def _warn(self, code: str, column: Column, **parameters: str) -> None:
        self._is_clean = False
        self._warnings.add(code, self._place(column), **parameters)

    def _place(self, column: Column) -> Place:
        return Place(self._table.sheet.name, self._table.row_numbers[self._index], column.letter)


def joined(known: str, text: str) -> str:
    return f"{known}\n{text}" if known and text and known != text else known or text
