"""Entering in the ledger what the readers made of a sheet, and warning of text that was left behind."""

import re
from collections.abc import Iterable

from hazop.methods.text import fold
from importing.cells.sheet import Position, column_letter
from importing.languages import alternatives
from importing.problems import Place, Warnings
from importing.reading.column import Column
from importing.reading.ledger import ColumnFate, SheetLedger, passed
from importing.reading.meanings import DEVIATION_FIELDS, NODE_FIELDS, RATING_FIELDS, STUDY_FIELDS
from importing.reading.phrases import is_nothing
from importing.reading.study import Study
from importing.reading.title_block import TitleBlock, node_number_in
from importing.reading.worksheet import Worksheet

_QUOTED_TEXTS, _LONGEST_QUOTED = 12, 400
_PAGE_NUMBER = re.compile(rf"(?:{alternatives('page')}\b|[\W\d])*")
_CHECKED = ("risk", "fuzzy_risk", "rpn", "mitigated_frequency")
# In these "n/a" is kept as it is typed.
_LITERAL: tuple[str, ...] = (
    "extra",
    "node_extra",
    "notes",
    "detection",
    "alarp",
    "deviation_notes",
    "score",
    "node",
    "number",
)
_LITERAL += ("cause", "consequence", "no_credible_cause", *DEVIATION_FIELDS, *NODE_FIELDS, *STUDY_FIELDS)


class Accountant:
    def __init__(self, study: Study, about: dict[str, str], warnings: Warnings) -> None:
        self._study, self._about, self._warnings = study, about, warnings
        self._titles = {text for node in study.nodes for text in (node.title, node.number)}
        self._has_numbers = study.numbering.get("frozen") or "row" in study.numbering

    def enter(self, worksheet: Worksheet) -> None:
        table, columns = worksheet
        table.claim_headers()
        fates = {column.index: self._fate(column, worksheet) for column in columns if column.source is None}
        for column in columns:
            if column.source is not None and (table.columns or column.field in RATING_FIELDS):
                fates[column.source] = ColumnFate(column.field)
        table.ledger.add_table(table.rows, fates)
        left = [each for block in table.all_blocks for each in self.enter_block(table.ledger, block)]
        foreign = {
            each.at for block in table.all_blocks for each in block.unread if each.reason == "other_table"
        }
        foreign = foreign if len(foreign) > 3 else set()
        # Another table may hold scenarios, and must not be lost among titles and signatures.
        for code, is_foreign in (
            () if table.is_skipped else (("lines_skipped", False), ("table_unread", True))
        ):
            if own := sorted((at, text) for at, text in left if (at in foreign) == is_foreign):
                texts = [f"“{text[:80]}”" for text in dict.fromkeys(text for _, text in own)]
                quoted = ", ".join(texts[:_QUOTED_TEXTS]) + (", …" if len(texts) > _QUOTED_TEXTS else "")
                self._warnings.add_new(code, Place(table.sheet.name, own[0][0][0] + 1), text=quoted)

    def enter_block(self, ledger: SheetLedger, block: TitleBlock) -> list[tuple[Position, str]]:
        """Returns what has no place in the study."""
        # A key to a scale, or a list of actions, may have been read there since.
        unread = [each for each in block.unread if each.at not in ledger.cells]
        left = [(each.at, each.text) for each in unread]
        ledger.cells |= {each.at: passed(each.reason) for each in unread}
        ledger.cells |= {at: passed("label") for at in block.labels if at not in ledger.cells}
        for at, name, value in block.labelled:
            if at in ledger.cells:
                continue
            field = self._field_that_holds(name, value, block)
            ledger.cells[at] = field or passed("title_block")
            left += [] if field else [(at, value)]
        return left

    def report_remarks(self, ledger: SheetLedger) -> None:
        sheet = ledger.sheet
        for (row, column), remark in sorted(sheet.remarks.items()):
            if (row, column) not in sheet.claimed and (
                text := remark.comment or remark.struck or remark.hidden
            ):
                self._warnings.add(
                    "remark_skipped", Place(sheet.name, row + 1, column_letter(column)), text=text[:200]
                )
                if not ledger.rows[row][column]:
                    ledger.cells[row, column] = passed("remark")

    def report_floating(self, ledger: SheetLedger, *, is_ours: bool) -> None:
        """The text boxes that no scenario took, and the margins that say more than a page's number."""
        sheet = ledger.sheet
        for (row, column), remark in sorted(sheet.remarks.items()):
            if remark.box and (row, column) not in sheet.claimed:
                place = Place(sheet.name, row + 1, column_letter(column))
                self._warnings.add_new("box_skipped", place, text=remark.box[:_LONGEST_QUOTED])
                if not ledger.rows[row][column]:
                    ledger.cells[row, column] = passed("text_box")
        worded = [text for text in sheet.margins if not _PAGE_NUMBER.fullmatch(fold(text))]
        if worded and not is_ours:
            quoted = ", ".join(f"“{text[:_LONGEST_QUOTED]}”" for text in worded[: 2 * _QUOTED_TEXTS])
            self._warnings.add_new("margins_skipped", Place(sheet.name), text=quoted)

    def _field_that_holds(self, name: str, value: str, block: TitleBlock) -> str:
        nodes = self._study.nodes
        if name in STUDY_FIELDS:
            is_used = value == self._about.get(name) and (name != "matrix" or value == self._study.preset)
            return name * is_used
        if name in NODE_FIELDS:
            return name * _is_in(value, (getattr(node, name) for node in nodes))
        if name in DEVIATION_FIELDS:
            texts = (
                text
                for node in nodes
                for each in node.deviations
                for text in (each.text, each.guide_word, each.parameter)
            )
            return name * (block.details[name] == value and any(text and text in value for text in texts))
        if value in self._titles or (value == block.node_number and block.node in self._titles):
            return "node"
        return "scope" * (name == "system" and value in self._study.scope)

    def _fate(self, column: Column, worksheet: Worksheet) -> ColumnFate:
        field = column.field
        if field == "ignore":
            return ColumnFate(passed("left_out" if column.is_chosen else "recalculated"))
        if field in _CHECKED:
            return ColumnFate(passed("recalculated"))
        if field in ("number", "position") and not self._has_numbers:
            return ColumnFate("extra" if column.name in self._study.extra_columns else passed("renumbered"))
        if field in ("number", "node_number") and column.name in self._study.extra_columns:
            return ColumnFate("extra")
        if field == "node_number" and not worksheet.table.is_verbatim:
            unused = [
                text for text in column.values if not _is_in(node_number_in(text) or text, self._titles)
            ]
            for text in (text for text in unused if not text.isdecimal() and not is_nothing(text)):
                self._warnings.add("value_unused", worksheet.table.heading_place(column.at), text=text[:200])
            return ColumnFate(field, dict.fromkeys(unused, passed("renumbered")))
        if field in STUDY_FIELDS:
            others = [text for text in column.values if text != self._about.get(field)] * (
                not worksheet.table.is_verbatim
            )
            for text in others:
                self._warnings.add("value_unused", worksheet.table.heading_place(column.at), text=text[:200])
            return ColumnFate(field, dict.fromkeys(others, passed("title_block")))
        nothings = () if field in _LITERAL or worksheet.table.is_verbatim else _nothings(column.values)
        return ColumnFate(
            "extra" if field == "score" else field, dict.fromkeys(nothings, passed("says_nothing"))
        )


def _nothings(texts: list[str]) -> Iterable[str]:
    return filter(is_nothing, texts)


def _is_in(value: str, texts: Iterable[str]) -> bool:
    return any(value in text for text in texts)
