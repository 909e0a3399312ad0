"""A list of the nodes beside the worksheets, which often give only their numbers."""

import re

from hazop.methods.text import fold
from importing.languages import word_set
from importing.problems import Warnings
from importing.reading.cell_reader import joined
from importing.reading.headings import sense_of
from importing.reading.meanings import NODE_FIELDS
from importing.reading.sheets import Candidate
from importing.reading.side_tables import claim_header, side_tables
from importing.reading.study import Node, Study
from importing.reading.title_block import node_number_in

_NAMING = ("node_number", "number", "node", "node_title", "description")
_CODE = re.compile(r"[A-Za-z]{0,2}[ .-]?0*(\d{1,4}[A-Za-z]?)")


def read_node_lists(study: Study, candidates: list[Candidate], warnings: Warnings) -> None:
    """Completes the nodes that the worksheets have."""
    known = {_key(text): node for node in reversed(study.nodes) for text in (node.number, node.title) if text}
    for table in side_tables(candidates, _lists_nodes, _sense):
        senses = [_sense(path[-1]) if path else "" for path in table.header.headings]
        naming = [senses.index(sense) for sense in _NAMING if sense in senses]
        count = 0
        for index, line in enumerate(table.lines):
            names = [at for at in naming if line[at]]
            node = next((known[key] for at in names if (key := _key(line[at])) in known), None)
            if node is None:
                continue
            count += 1
            _entitle(node, [line[at] for at in names])
            for at in (at for at in names if line[at] == node.title or _key(line[at]) == _key(node.number)):
                table.settle(index, at, "node")
            for at, field in enumerate(senses):
                if field in NODE_FIELDS and line[at]:
                    if line[at] not in getattr(node, field):
                        setattr(node, field, joined(getattr(node, field), str(line[at])))
                    table.settle(index, at, field)
        if count:
            claim_header(table)
            warnings.add("nodes_joined", table.heading_place(0)._replace(column=""), count=count)


def _sense(heading: str) -> str:
    sense = sense_of(heading)
    if len(heading) > 3 and not sense and fold(heading) in word_set("naming"):
        return "node_title"
    # Such as "Colour on P&ID".
    return "" if sense == "number" and len(heading) > 8 else sense


def _lists_nodes(senses: set[str]) -> bool:
    is_a_worksheet = senses & {"cause", "consequence", "deviation", "recommendation"}
    names_nodes = senses & {"node", "node_number", "node_title"}
    return bool(names_nodes) and not is_a_worksheet and len(senses & {*_NAMING, *NODE_FIELDS}) > 1


def _entitle(node: Node, names: list[str]) -> None:
    """One whose title is only its number takes the list's."""
    title = next((name for name in names if not _number_in(name)), "")
    if title and _number_in(node.title):
        node.number, node.title = node.number or node.title, str(title)


def _number_in(text: str) -> str:
    """If it says no more than that."""
    number = node_number_in(text)
    code = _CODE.fullmatch(number if number and text.endswith(number) else text)
    return code[1].lower() if code else ""


def _key(text: str) -> str:
    return _number_in(text) or fold(text)
