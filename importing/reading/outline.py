"""From a table's lines to nodes, deviations, causes and rows."""

import re
from operator import itemgetter

from hazop.methods.text import fold
from importing.reading.columns import Column
from importing.reading.lists import without_outline_number
from importing.reading.meanings import DEVIATION_FIELDS, NODE_FIELDS, STUDY_FIELDS
from importing.reading.phrases import answer_of, closes_deviation, gives_a_reason, is_nothing
from importing.reading.ratings import RatingReader
from importing.reading.row_details import DetailReader, joined
from importing.reading.sheet import Memo, is_typed
from importing.reading.study import Cause, Deviation, Node, Row, Study
from importing.reading.tables import Table
from importing.reading.title_block import TitleBlock

_STRUCTURE = ("number", "position", "node", *DEVIATION_FIELDS, "cause", "consequence")
_NOT_OF_A_ROW = (*_STRUCTURE, *NODE_FIELDS, *STUDY_FIELDS, "ignore", "no_credible_cause", "deviation_notes")
_UNNAMED_SHEET = re.compile(r"(?:(?:work)?sheet|planilha|plan|folha|hoja|tabelle|table|hazop|apr|data)? ?\d*")


class OutlineReader:
    """Reads one table. `nodes` is shared between tables, so that a node may go on in another."""

    def __init__(
        self,
        study: Study,
        nodes: dict[str, Node],
        table: Table,
        columns: list[Column],
        ratings: RatingReader,
        details: DetailReader,
    ) -> None:
        self._study, self._nodes, self._table = study, nodes, table
        self._ratings, self._details = ratings, details
        self._columns = {column.meaning.field: column for column in reversed(columns)}
        # Each line gets a blank cell at its end, which stands in for the columns that the table lacks.
        self._at = {
            field: self._columns[field].index if field in self._columns else -1 for field in _NOT_OF_A_ROW
        }
        self._content = [column for column in columns if column.meaning.field not in _NOT_OF_A_ROW]
        self._node_fields = [(field, self._at[field]) for field in NODE_FIELDS if field in self._columns]
        self._block = TitleBlock()
        self._node: Node | None = None
        self._deviation: Deviation | None = None
        self._names = ("", "", "")
        self._cause = Cause("")
        self._row: Row | None = None
        self._first = 0
        self._lines: list[list[str]] = []
        self._slots: dict[tuple[int, str], str] | None = None
        self._is_placeholder = False
        self._folded = Memo(fold)
        leading = (block for index, block in table.blocks.items() if index < len(table.lines))
        self._banners = {block.unread[-1][1] for block in leading if block.has_banner}

    def read(self) -> None:
        for line in self._table.lines:
            line.append("")
        self._read_lines()
        if last_block := self._table.blocks.get(len(self._table.lines)):
            self._read_block(last_block, is_last=True)
        self._end_row()

    def _read_lines(self) -> None:
        at, blocks = self._at, self._table.blocks
        cells = itemgetter(at["number"], at["node"], at["cause"], at["consequence"])
        names_in = itemgetter(*(at[field] for field in DEVIATION_FIELDS))
        consequence_leads = 0 <= at["consequence"] < at["cause"]
        last_number = last_node = last_cause = last_consequence = ""
        for index, line in enumerate(self._table.lines):
            if index in blocks:
                self._read_block(blocks[index])
            number, node, cause, consequence = cells(line)
            names = names_in(line)
            is_stated = is_typed(consequence) or is_typed(cause)
            is_named = not is_stated and any(map(is_typed, names))
            has_content = is_stated or any(line[column.index].strip("-–—") for column in self._content)
            if not (has_content or is_named or (node and node != last_node)):
                continue
            if self._node is None or (node and node != last_node):
                self._enter_node(node or self._default_node())
                last_node = node
            for field, column in self._node_fields:
                if line[column] and line[column] not in getattr(self._node, field):
                    setattr(self._node, field, joined(getattr(self._node, field), str(line[column])))
            if not (has_content or is_named):
                continue
            if (names != self._names or self._deviation is None) and self._enter_deviation(names):
                last_cause = last_consequence = ""
            elif self._row and not self._is_placeholder:
                is_renumbered = number and number != last_number
                is_repeat = (
                    number and not is_renumbered and (cause, consequence) == (last_cause, last_consequence)
                )
                if (is_repeat or not (is_stated or is_renumbered)) and self._extends_row(line):
                    continue
                if not is_renumbered and self._wraps(cause, consequence, line, is_numbered=bool(last_number)):
                    last_cause, last_consequence = self._cause.text, self._row.consequence
                    continue
            if consequence_leads:
                cause = cause or ("" if consequence and consequence != last_consequence else last_cause)
                consequence = consequence or last_consequence
            else:
                consequence = consequence or ("" if is_stated else last_consequence)
                cause = cause or last_cause
            last_number, last_cause, last_consequence = number or last_number, cause, consequence
            if self._add_scenario(cause, consequence, index, line):
                self._is_placeholder = not has_content
            else:
                last_cause = last_consequence = ""

    def _read_block(self, block: TitleBlock, *, is_last: bool = False) -> None:
        self._block = block
        title = block.node or ("" if is_last else self._banner(block))
        if title and not ("node" in self._columns and self._columns["node"].values):
            self._enter_node(title)
        elif "node" in block.details:
            # The node column has the last word, and the block's title is for lines that leave it blank.
            self._end_row()
            self._node = None
        elif self._node is not None and not title:
            self._describe_node(self._node)
        if block.details.keys() & set(DEVIATION_FIELDS) and "deviation" not in self._columns:
            self._names = ("", "", "")
            self._deviation = None

    def _banner(self, block: TitleBlock) -> str:
        """An unlabelled title names a node if it is numbered, spells out the sheet's name, or has peers."""
        if not block.unread or "node" in self._columns:
            return ""
        _, text = block.unread[-1]
        name = fold(self._table.sheet.name)
        is_numbered = without_outline_number(text) not in (text, "")
        is_sheet = not _UNNAMED_SHEET.fullmatch(name) and fold(text).startswith(name)
        if not (is_numbered or is_sheet or (block.has_banner and len(self._banners) > 1)):
            return ""
        block.taken = block.unread[-1]
        return without_outline_number(text)

    def _default_node(self) -> str:
        name = self._table.sheet.name.strip()
        return self._block.node or (self._study.title if _UNNAMED_SHEET.fullmatch(fold(name)) else name)

    def _enter_node(self, title: str) -> None:
        node = self._nodes.get(self._folded[title])
        if node is None:
            node = self._nodes[self._folded[title]] = Node(str(title))
            self._study.nodes.append(node)
        self._describe_node(node)
        if node is not self._node:
            self._end_row()
            self._node, self._deviation, self._names = node, None, ("", "", "")

    def _describe_node(self, node: Node) -> None:
        for field in NODE_FIELDS if self._block.details else ():
            text = self._block.details.get(field, "")
            if text not in getattr(node, field):
                setattr(node, field, joined(getattr(node, field), text))

    def _enter_deviation(self, names: tuple[str, ...]) -> bool:
        """Whether the line begins a deviation. A blank repeats the cell above, up to the first change."""
        assert self._node is not None
        merged = list(self._names)
        has_changed = False
        for slot in sorted(range(3), key=lambda slot: self._at[DEVIATION_FIELDS[slot]]):
            if names[slot] and self._folded[names[slot]] != self._folded[merged[slot]]:
                merged[slot], has_changed = str(names[slot]), True
            elif has_changed and not names[slot]:
                merged[slot] = ""
        if self._deviation is not None and not has_changed:
            return False
        self._end_row()
        self._names = (merged[0], merged[1], merged[2])
        text, guide_word, parameter = (
            name or self._block.details.get(field, "")
            for name, field in zip(merged, DEVIATION_FIELDS, strict=True)
        )
        deviation = Deviation(text or f"{guide_word} {parameter}".strip(), guide_word, parameter)
        last = self._node.deviations[-1] if self._node.deviations else None
        if last and (
            (not any(merged) and not deviation.text)
            or (last.text, last.guide_word, last.parameter) == (deviation.text, guide_word, parameter)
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
        self._lines.append(line)
        return True

    def _wraps(self, cause: str, consequence: str, line: list[str], *, is_numbered: bool) -> bool:
        """Joins on the rest of a sentence, which pages turned into sheets put on a line of its own."""
        row = self._row
        assert row is not None
        if not (is_typed(cause) and cause[0].islower()) and not (
            is_typed(consequence) and consequence[0].islower()
        ):
            return False
        pairs = ((self._cause.text, cause), (row.consequence, consequence))
        is_rest = all(
            rest[0].islower() and start[:1].isupper() and not start.endswith(".")
            for start, rest in pairs
            if is_typed(rest)
        )
        if (
            not is_rest
            or self._ratings.slots(line)
            or not (is_numbered or self._ratings.slots(self._lines[0]))
        ):
            return False
        self._cause.text, row.consequence = (
            f"{start} {rest}" if is_typed(rest) else start for start, rest in pairs
        )
        self._lines.append(line)
        return True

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
        if note := line[self._at["deviation_notes"]]:
            deviation.notes = joined(deviation.notes, str(note))
        verdict = cause or consequence
        is_marked = (
            self._at["no_credible_cause"] >= 0
            and not verdict
            and answer_of(line[self._at["no_credible_cause"]])
        )
        if (is_marked or (verdict and closes_deviation(verdict))) and not deviation.causes:
            others = [column for column in self._content if not is_nothing(line[column.index])]
            # A line that rates or recommends something is a finding, whatever its cause says.
            if all(column.meaning.field in ("notes", "extra", "status") for column in others):
                remarks = [verdict if gives_a_reason(verdict) else "", consequence if cause else ""]
                remarks += [
                    line[column.index]
                    if column.meaning.field == "notes"
                    else f"{column.name}: {line[column.index]}"
                    for column in others
                ]
                deviation.notes = "\n".join(
                    text for text in (deviation.notes, *remarks) if not is_nothing(text)
                )
                deviation.no_credible_cause = True
                return False
        deviation.no_credible_cause = False
        if not deviation.causes or deviation.causes[-1].text != cause:
            deviation.causes.append(Cause(str(cause)))
        self._start_row(deviation.causes[-1], consequence, index, line)
        return True

    def _start_row(self, cause: Cause, consequence: str, index: int, line: list[str]) -> None:
        self._cause, self._row = cause, Row(str(consequence))
        cause.rows.append(self._row)
        self._first, self._lines, self._slots = index, [line], None

    def _end_row(self) -> None:
        if self._row is not None:
            self._row.ratings = self._ratings.read(self._first, self._lines)
            self._details.read(self._row, self._first, self._lines)
            self._row = None
