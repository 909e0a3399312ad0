"""From a table's lines to nodes, deviations, causes and rows."""

from operator import itemgetter

from hazop.methods.text import fold
from importing.cells.sheet import Memo, is_typed
from importing.problems import Warnings
from importing.reading.cell_reader import joined
from importing.reading.column import having
from importing.reading.deviations import close, named_deviation
from importing.reading.ledger import passed
from importing.reading.meanings import DEVIATION_FIELDS, NODE_FIELDS, STUDY_FIELDS
from importing.reading.node_titles import Banners, Nodes, describe, describe_by_columns
from importing.reading.phrases import answer_of, closes_deviation, is_nothing
from importing.reading.ratings import RatingReader
from importing.reading.references import References, reference_in
from importing.reading.row_details import DetailReader
from importing.reading.study import Cause, Deviation, Node, Row
from importing.reading.title_block import TitleBlock
from importing.reading.worksheet import Worksheet
from importing.reading.wrapping import is_unfinished, may_go_on

_STRUCTURE = ("number", "position", "node", "node_number", *DEVIATION_FIELDS, "cause", "consequence")
_NOT_OF_A_ROW = (
    *_STRUCTURE,
    *NODE_FIELDS,
    *STUDY_FIELDS,
    "ignore",
    "no_credible_cause",
    "deviation_notes",
    "node_extra",
)
_NO_NAMES = ("", "", "")


class OutlineReader:
    """Reads one table. A line's last cell is blank, and stands in for the columns that the table lacks."""

    def __init__(
        self,
        worksheet: Worksheet,
        nodes: Nodes,
        references: References,
        readers: tuple[RatingReader, DetailReader],
        warnings: Warnings,
    ) -> None:
        self._table, columns = worksheet
        self._nodes, self._references, self._warnings = nodes, references, warnings
        self._ratings, self._details = readers
        self._columns = {column.field: column for column in reversed(columns)}
        self._at = at = {
            field: self._columns[field].index if field in self._columns else -1 for field in _NOT_OF_A_ROW
        }
        self._cells = itemgetter(at["number"], at["node"], at["cause"], at["consequence"])
        self._names_in = itemgetter(*(at[field] for field in DEVIATION_FIELDS))
        self._content = [column for column in columns if column.field not in _NOT_OF_A_ROW]
        self._node_columns = [
            column for column in having(columns, *NODE_FIELDS, "node_extra") if column.values
        ]
        self._node_numbers = self._table.numbers.get(at["node"], {})
        self._parameter_sense = self._columns["parameter"].sense if "parameter" in self._columns else ""
        self._has_nodes = "node" in self._columns and bool(self._columns["node"].values)
        named = self._columns.keys() & DEVIATION_FIELDS
        self._banners = Banners(self._table, warnings, has_nodes=self._has_nodes, named=named)
        self._block, self._stated = TitleBlock(), dict[str, str]()
        self._node: Node | None = None
        self._deviation: Deviation | None = None
        self._cause = Cause("")
        self._row: Row | None = None
        self._names = _NO_NAMES
        self._last_number = self._last_node = self._last_cause = self._last_consequence = ""
        self._numbers: dict[int, str] = {}
        self._first = 0
        self._lines: list[list[str]] = []
        self._slots: dict[tuple[int, str], str] | None = None
        self._is_placeholder = False
        self._folded = Memo(fold)
        # Shared by new rows, which saves three objects for each.
        self._unrated, self._none = Row().ratings, Row().safeguards
        self._slots_in_order = sorted(range(3), key=lambda slot: at[DEVIATION_FIELDS[slot]])
        self._is_flat = at["cause"] < at["consequence"] and not (
            self._node_columns or at["number"] >= 0 or at["deviation_notes"] >= 0
        )

    def read(self) -> None:
        blocks, notes = self._table.blocks, self._table.notes
        for index, line in enumerate(self._table.lines):
            if index in blocks:
                self._read_blocks(blocks[index])
            if not (self._is_flat and self._read_plain_line(index, line)):
                self._read_line(index, line)
            if index in notes and (holder := self._row or self._deviation):
                holder.remarks += notes.pop(index)
                self._is_placeholder = False
        self._read_blocks(blocks.get(len(self._table.lines), []), is_last=True)
        self._end_row()

    def _read_plain_line(self, index: int, line: list[str]) -> bool:
        """A short cut for most lines: the next scenario of the same deviation. Whether it is one."""
        _, node, cause, consequence = self._cells(line)
        names, deviation = self._names_in(line), self._deviation
        if not (
            type(consequence) is str
            and consequence[:1].isupper()
            and not cause[:1].islower()
            and (names == self._names or names == _NO_NAMES)
            and (node == self._last_node or not node)
            and self._node_numbers.get(index, "") in ("", self._node and self._node.number)
            and self._row
            and deviation
            and not self._is_placeholder
        ):
            return False
        self._last_cause, self._last_consequence = cause or self._last_cause, consequence
        self._end_row()
        self._begin_row(deviation, self._last_cause, consequence, index, line)
        return True

    def _read_line(self, index: int, line: list[str]) -> None:
        number, node, cause, consequence = self._cells(line)
        names = self._names_in(line)
        is_stated = (
            (type(consequence) is str and consequence != "") or is_typed(consequence) or is_typed(cause)
        )
        is_named = not is_stated and any(map(is_typed, names))
        has_content = is_stated or any(line[column.index].strip("-–—") for column in self._content)
        node_number = self._node_numbers.get(index, "")
        is_new_node = node and (
            node != self._last_node or (self._node and node_number not in ("", self._node.number))
        )
        if is_new_node or (self._node is None and (has_content or is_named)):
            titled = self._block.node, self._block.node_number
            self._enter_node(
                *(node, node_number)
                if node
                else titled
                if titled[0]
                else self._nodes.of_sheet(self._table.sheet.name)
            )
            self._last_node = node
        if self._node_columns and self._node:
            describe_by_columns(self._node, self._node_columns, line)
        if not (has_content or is_named):
            self._pass_over(index, line, is_new_node=bool(is_new_node))
            return
        if (names != self._names or self._deviation is None) and self._enter_deviation(names):
            self._last_cause = self._last_consequence = ""
        elif self._row and not self._is_placeholder and self._goes_on(index, line, is_stated=is_stated):
            self._note_on_deviation(line)
            return
        if 0 <= self._at["consequence"] < self._at["cause"]:
            is_new = consequence and consequence != self._last_consequence
            cause, consequence = (
                cause or ("" if is_new else self._last_cause),
                consequence or self._last_consequence,
            )
        else:
            cause, consequence = (
                cause or self._last_cause,
                consequence or ("" if is_stated else self._last_consequence),
            )
        self._last_number, self._last_cause, self._last_consequence = (
            number or self._last_number,
            cause,
            consequence,
        )
        if self._add_scenario(cause, consequence, index, line):
            self._is_placeholder = not has_content
        else:
            self._last_cause = self._last_consequence = ""

    def _goes_on(self, index: int, line: list[str], *, is_stated: bool) -> bool:
        """Whether the line was added to the row above."""
        number, _, cause, consequence = self._cells(line)
        if is_stated and not (number or cause[:1].islower() or consequence[:1].islower()):
            return False
        if number and number != self._last_number:
            return False
        is_repeat = number and (cause, consequence) == (self._last_cause, self._last_consequence)
        return bool((is_repeat or not is_stated) and self._extends_row(line)) or self._wraps(
            cause, consequence, index, line
        )

    def _pass_over(self, index: int, line: list[str], *, is_new_node: bool) -> None:
        """A line with only a number, dashes, or something about its node or deviation."""
        self._note_on_deviation(line)
        kept = {column.index for column in self._node_columns if self._node}
        kept |= {self._at["node"], self._at["deviation_notes"] if self._deviation else -1}
        kept |= {self._at["node_number"]} if is_new_node else set()
        for at, text in enumerate(line):
            if not is_typed(text) or at in kept:
                continue
            is_number = at in (self._at["number"], self._at["node_number"])
            reason = "renumbered" if is_number else "says_nothing" if is_nothing(text) else "banner"
            self._table.settle(index, at, passed(reason))
            if not is_nothing(text) and any(map(str.isalpha, text)):
                self._warnings.add("lines_skipped", self._table.place(index, at), text=f"“{text[:200]}”")

    def _read_blocks(self, blocks: list[TitleBlock], *, is_last: bool = False) -> None:
        for block in blocks:
            has_lines = block is blocks[-1] and not is_last
            title, number = (
                (block.node, block.node_number)
                if block.node or not has_lines
                else self._banners.node_in(block)
            )
            if has_lines:
                self._banners.deviation_in(block)
            if title or block.details.keys() & NODE_FIELDS:
                self._block = block
            if title and not self._has_nodes:
                self._enter_node(title, number)
            elif "node" in block.details:
                # The node column has the last word, and the block's title is for lines that leave it blank.
                self._end_row()
                self._node, self._last_node = None, ""
            elif self._node is not None and not title:
                describe(self._node, block)
            # With no lines under it, only a numbered band is a deviation. A report also counts them.
            is_band = has_lines or block.details.get("deviation_number")
            if is_band and block.details.keys() & DEVIATION_FIELDS and "deviation" not in self._columns:
                self._banners.notes_in(block)
                self._stated = (
                    self._stated if "deviation" not in block.details and not title else {}
                ) | block.details
                self._end_row()
                self._names, self._deviation = _NO_NAMES, None
                if not has_lines and self._node and "deviation" in block.details:
                    self._enter_deviation(_NO_NAMES)

    def _enter_node(self, title: str, number: str) -> None:
        node = self._nodes.named(title, number)
        describe(node, self._block)
        if node is not self._node:
            self._end_row()
            self._stated = self._stated if self._node is None else {}
            self._node, self._deviation, self._names = node, None, _NO_NAMES
            self._last_number, self._numbers = "", {}

    def _enter_deviation(self, names: tuple[str, ...]) -> bool:
        """Whether the line begins a deviation. A blank repeats the cell above, up to the first change."""
        assert self._node is not None
        merged = list(self._names)
        has_changed = False
        for slot in self._slots_in_order:
            if names[slot] and self._folded[names[slot]] != self._folded[merged[slot]]:
                merged[slot], has_changed = str(names[slot]), True
            elif has_changed and not names[slot]:
                merged[slot] = ""
        if self._deviation is not None and not has_changed:
            return False
        is_narrower = (
            self._is_placeholder
            and any(self._names)
            and all(old in ("", new) for old, new in zip(self._names, merged, strict=True))
        )
        if self._row and is_narrower and len(self._node.deviations[-1].causes) == 1:
            # The line above only named the parameter of those that follow.
            self._node.deviations.pop()
            self._row = None
        self._end_row()
        self._names, self._numbers = (merged[0], merged[1], merged[2]), {}
        deviation = named_deviation(merged, self._stated, self._parameter_sense)
        last = self._node.deviations[-1] if self._node.deviations else None
        is_unnamed = not any(merged) and not deviation.text
        if last and (
            is_unnamed
            or (last.text, last.guide_word, last.parameter)
            == (deviation.text, deviation.guide_word, deviation.parameter)
        ):
            deviation = last
        else:
            self._node.deviations.append(deviation)
        self._deviation = deviation
        return True

    def _extends_row(self, line: list[str]) -> bool:
        if self._slots is None:
            self._slots = self._ratings.slots(self._lines[0])
        slots = self._ratings.slots(line)
        if any(self._slots.get(slot, text) != text for slot, text in slots.items()):
            return False
        self._slots |= slots
        self._add_line(line)
        return True

    def _add_line(self, line: list[str]) -> None:
        """With any that were passed over since the last, so that each line keeps its place."""
        lines = self._table.lines
        while (following := lines[self._first + len(self._lines)]) is not line:
            self._lines.append([""] * len(following))
        self._lines.append(line)

    def _wraps(self, cause: str, consequence: str, index: int, line: list[str]) -> bool:
        """Joins on the rest of a sentence, which pages turned into sheets put on a line of its own."""
        row = self._row
        assert row is not None
        if not (cause[:1].islower() or consequence[:1].islower()):
            return False
        pairs = [
            (start, rest)
            for start, rest in ((self._cause.text, cause), (row.consequence, consequence))
            if is_typed(rest)
        ]
        is_bare = not any(is_typed(line[column.index]) for column in self._content)
        if not (pairs and is_bare and all(may_go_on(*pair) for pair in pairs)):
            return False
        place = self._table.place(index, self._at["cause" if is_typed(cause) else "consequence"])
        lacks_a_number = self._last_number and not line[self._at["number"]]
        if not (lacks_a_number or any(is_unfinished(*pair) for pair in pairs)):
            if self._content:
                self._warnings.add("line_not_joined", place, text=pairs[0][1][:200])
            return False
        self._cause.text += f" {cause}" * is_typed(cause)
        row.consequence += f" {consequence}" * is_typed(consequence)
        self._last_cause, self._last_consequence = self._cause.text, row.consequence
        self._warnings.add("line_joined", place, text=pairs[0][1][:200])
        self._add_line(line)
        return True

    def _note_on_deviation(self, line: list[str]) -> None:
        note = line[self._at["deviation_notes"]]
        if note and self._deviation and note not in self._deviation.notes:
            self._deviation.notes = joined(self._deviation.notes, str(note))

    def _add_scenario(self, cause: str, consequence: str, index: int, line: list[str]) -> bool:
        """Whether the line became a row, and did not just close its deviation."""
        deviation = self._deviation
        assert deviation is not None
        if self._row and self._is_placeholder:
            # The line above was only a heading for this one.
            deviation.causes[-1].rows.pop()
            if not deviation.causes[-1].rows:
                deviation.causes.pop()
            self._row = None
        self._end_row()
        if line[self._at["deviation_notes"]]:
            self._note_on_deviation(line)
        if not deviation.causes and self._closes(deviation, cause, consequence, index, line):
            return False
        deviation.no_credible_cause = False
        self._begin_row(deviation, cause, consequence, index, line)
        return True

    def _begin_row(
        self, deviation: Deviation, cause: str, consequence: str, index: int, line: list[str]
    ) -> None:
        causes = deviation.causes
        if not causes or causes[-1].text != cause:
            causes.append(Cause(str(cause), []))
        row = self._row = Row(str(consequence), "", "", self._unrated, {}, self._none, self._none)
        self._cause = causes[-1]
        self._cause.rows.append(row)
        self._first, self._lines, self._slots = index, [line], None
        if self._last_number or self._table.numbers or self._stated:
            self._number(row, index)
        is_short = len(consequence) < 60 or len(cause) < 60
        if is_short and (found := reference_in(consequence=consequence, cause=cause)):
            self._references.wait(self._cause, row, *found[1:], self._table.place(index, self._at[found[0]]))

    def _number(self, row: Row, index: int) -> None:
        for field in ("deviation", "cause", "consequence"):
            if number := self._table.numbers.get(self._at[field], {}).get(index):
                self._numbers = {at: each for at, each in self._numbers.items() if at < self._at[field]} | {
                    self._at[field]: number
                }
        own = self._table.numbers.get(max(self._at["cause"], self._at["consequence"]), {}).get(index, "")
        row.number = str(self._last_number) or (own if "." in own else "")
        for number in {
            self._last_number,
            *self._numbers.values(),
            self._stated.get("deviation_number", ""),
        } - {""}:
            self._references.number(row, number)

    def _closes(
        self, deviation: Deviation, cause: str, consequence: str, index: int, line: list[str]
    ) -> bool:
        verdict = cause or consequence
        if not (closes_deviation(verdict) if verdict else answer_of(line[self._at["no_credible_cause"]])):
            return False
        others = [(each, line[each.index]) for each in self._content if not is_nothing(line[each.index])]
        if not close(deviation, cause, consequence, others):
            return False
        for column, _ in others:
            self._table.settle(index, column.at, "deviation_notes")
        if self._at["number"] >= 0:
            self._table.settle(index, self._at["number"], passed("renumbered"))
        return True

    def _end_row(self) -> None:
        if self._row is not None:
            self._row.ratings = self._ratings.read(self._first, self._lines)
            self._details.read(self._row, self._first, self._lines)
            self._row = None
