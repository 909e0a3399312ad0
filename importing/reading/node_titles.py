"""Which node a table's lines belong to: by a column, a label, a banner or the sheet's name."""

import re

from hazop.methods.text import fold
from importing.cells.sheet import Memo, column_letter
from importing.languages import alternatives
from importing.problems import Place, Warnings
from importing.reading.cell_reader import joined
from importing.reading.column import Column
from importing.reading.lists import split_outline_number
from importing.reading.meanings import NODE_FIELDS
from importing.reading.methods import names_a_method
from importing.reading.study import Node, Study
from importing.reading.tables import SourceTable
from importing.reading.title_block import TitleBlock, Unread, split_node_title

_UNNAMED_SHEET = re.compile(rf"(?:{alternatives('unnamed_sheet')}[ _-]?){{0,2}}\(?\d*\)?")


class Nodes:
    """Shared between tables, so that a node may go on in another."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._known: dict[str, list[Node]] = {}
        self._folded = Memo(fold)

    def named(self, title: str, number: str) -> Node:
        namesakes = self._known.setdefault(self._folded[title], [])
        node = next((each for each in reversed(namesakes) if not number or each.number in ("", number)), None)
        if node is None:
            node = Node(str(title))
            namesakes.append(node)
            self._study.nodes.append(node)
        node.number = node.number or number
        return node

    def of_sheet(self, name: str) -> tuple[str, str]:
        """A title and a number."""
        if _UNNAMED_SHEET.fullmatch(fold(name)):
            return self._study.title, ""
        return split_node_title(name.strip())[::-1]


def describe(node: Node, block: TitleBlock) -> None:
    for field in NODE_FIELDS if block.details else ():
        text = block.details.get(field, "")
        if text not in getattr(node, field):
            setattr(node, field, joined(getattr(node, field), text))


def describe_by_columns(node: Node, columns: list[Column], line: list[str]) -> None:
    for column in columns:
        text = str(line[column.index])
        if column.field != "node_extra":
            if text not in getattr(node, column.field):
                setattr(node, column.field, joined(getattr(node, column.field), text))
        elif text not in node.extra.get(column.name, ""):
            node.extra[column.name] = joined(node.extra.get(column.name, ""), text)


class Banners:
    """Texts that stand alone on a line. Some title a node or a deviation, and most title nothing."""

    def __init__(self, table: SourceTable, warnings: Warnings, *, has_nodes: bool, named: set[str]) -> None:
        """`named` are the parts of a deviation that have columns."""
        self._table, self._warnings = table, warnings
        leading = [blocks[-1] for index, blocks in table.blocks.items() if index < len(table.lines)]
        self._field = {frozenset(): "deviation", frozenset({"guide_word"}): "parameter"}.get(
            frozenset(named), ""
        )
        self._are_deviations = self._field and (has_nodes or any(block.node for block in leading))
        self._are_nodes = not has_nodes and not any(block.node for block in leading)
        banners = [
            banner for block in leading if (banner := block.banner) and not names_a_method(banner.text)
        ]
        # Peers divide the table from its first line on. One above the header is the title of the page.
        self._has_peers = (
            bool(banners)
            and banners[0].at[0] < table.row_numbers[0]
            and (
                banners[0].at[0] >= table.header.end
                or (len({each.text for each in banners}) > 1 and self._repeats_header(banners))
            )
        )

    def _repeats_header(self, banners: list[Unread]) -> bool:
        headers = {*self._table.header_rows}
        return all(headers.intersection(range(each.at[0], each.at[0] + 6)) for each in banners)

    def node_in(self, block: TitleBlock) -> tuple[str, str]:
        """A title and a number, if its banner is numbered, spells out the sheet's name, or has peers."""
        banner = block.banner
        if not (banner and self._are_nodes):
            return "", ""
        number, title = split_outline_number(banner.text)
        name = fold(self._table.sheet.name)
        is_sheet = not _UNNAMED_SHEET.fullmatch(name) and fold(banner.text).startswith(name)
        is_sure = (number and title) or is_sheet or (banner.is_heading and not names_a_method(banner.text))
        if not (is_sure or (self._has_peers and not names_a_method(banner.text))):
            return "", ""
        if not is_sure:
            place = Place(self._table.sheet.name, banner.at[0] + 1, column_letter(banner.at[1]))
            self._warnings.add("banner_node", place, text=banner.text[:200])
        self._take(block, banner, "node")
        return title or banner.text, number

    def deviation_in(self, block: TitleBlock) -> None:
        """Makes it one of the block's details."""
        banner = block.banner
        if (
            banner
            and self._are_deviations
            and banner.at[0] >= self._table.header.end
            and block.details.keys().isdisjoint({"deviation", self._field})
        ):
            number, title = split_outline_number(banner.text)
            block.details |= {self._field: title or banner.text, "deviation_number": number}
            self._take(block, banner, self._field)

    def notes_in(self, block: TitleBlock) -> None:
        """In a report, the text right under a deviation's band is about it."""
        bands = {at[0] + 1 for at, name, _ in block.labelled if name == "deviation"}
        for each in [each for each in block.unread if each.at[0] in bands - self._table.sheet.prose]:
            if self._table.sheet.parts and each.reason == "banner":
                block.details["deviation_notes"] = each.text
                self._take(block, each, "deviation_notes")

    def _take(self, block: TitleBlock, banner: Unread, field: str) -> None:
        block.unread.remove(banner)
        self._table.ledger.cells[banner.at] = field
