"""Giving records their labels before they are stored, which saves renumbering a large study one by one."""

from collections import Counter

from archive.building.tables import Table
from hazop.methods.numbering import LEVELS, Numbering

Counters = tuple[int, ...]


def label_records(tables: dict[str, Table], numbering: Numbering) -> None:
    """Nodes and rows come with `kept_number`. Whatever is left blank here, storing fills in."""
    counters: list[Counters] = []
    for name, parent in zip(LEVELS, ("", *LEVELS), strict=False):
        table = tables[name]
        serials = table["position"]
        numbers = table["kept_number"] if name == "node" and numbering.frozen else []
        # Node 7's rows are 7.1.1.1 and on.
        if numbers and all(each.isdecimal() and 0 < int(each) < 10**6 for each in numbers):
            serials = [*map(int, numbers)]
        table["serial"] = [serial if numbering.frozen else None for serial in serials]
        above = [counters[at] for at in table[parent]] if parent else [()] * len(serials)
        counters = [(*start, serial) for start, serial in zip(above, serials, strict=True)]
        if name in ("node", "row"):
            _label(table, name, counters, numbering)
    actions = tables["recommendation"]
    actions["label"] = actions["kept_number"] = [each * numbering.frozen for each in actions["kept_number"]]


def _label(table: Table, name: str, counters: list[Counters], numbering: Numbering) -> None:
    pattern, counted, labels = numbering.pattern(name), Counter[Counters](), []
    taken = {*table["kept_number"]} if numbering.frozen else set()
    for place, kept in zip(counters, table["kept_number"], strict=True):
        counted[place[: pattern.depth]] += 1
        usual = pattern.filled(dict(zip(LEVELS, place, strict=False), n=counted[place[: pattern.depth]]))
        labels.append((kept * numbering.frozen) or ("" if usual in taken else usual))
    table["label"] = [""] * len(labels) if numbering.is_plain(name) else labels
    table["kept_number"] = [label * numbering.frozen for label in labels]
