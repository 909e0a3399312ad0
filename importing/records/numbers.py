"""Giving records their labels before they are stored, which saves renumbering a large study one by one."""

from collections import Counter

from hazop.methods.numbering import LEVELS, Numbering
from hazop.services.kinds import Values


def label_records(by_kind: dict[str, list[Values]], numbering: Numbering) -> None:
    """Nodes and rows come with `kept_number`. Whatever is left blank here, storing fills in."""
    places: dict[str | None, tuple[int, ...]] = {None: ()}
    for name, parent in zip(LEVELS, ("", *LEVELS), strict=False):
        records, counts = by_kind[name], Counter[str | None]()
        numbers = [record["kept_number"] for record in records] if name == "node" else []
        # Node 7's rows are 7.1.1.1 and on.
        are_serials = (
            numbering.frozen
            and numbers
            and all(each.isdecimal() and 0 < int(each) < 10**6 for each in numbers)
        )
        for record in records:
            above = record.get(parent)
            counts[above] += 1
            serial = int(record["kept_number"]) if are_serials else counts[above]
            record["serial"] = serial if numbering.frozen else None
            places[record["key"]] = (*places[above], serial)
        if name in ("node", "row"):
            _label(records, name, places, numbering)
    for record in by_kind["recommendation"]:
        record["label"] = record["kept_number"] = record["kept_number"] * numbering.frozen


def _label(
    records: list[Values], name: str, places: dict[str | None, tuple[int, ...]], numbering: Numbering
) -> None:
    pattern, counted = numbering.pattern(name), Counter[tuple[int, ...]]()
    taken = {record["kept_number"] for record in records} if numbering.frozen else set()
    for record in records:
        place = places[record["key"]]
        counted[place[: pattern.depth]] += 1
        usual = pattern.filled(dict(zip(LEVELS, place, strict=False), n=counted[place[: pattern.depth]]))
        label = (record["kept_number"] * numbering.frozen) or ("" if usual in taken else usual)
        record["label"] = "" if numbering.is_plain(name) else label
        record["kept_number"] = label * numbering.frozen
