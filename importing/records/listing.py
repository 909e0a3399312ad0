"""The rows of a file as they would be saved, for a preview or a dry run. No database is needed."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any

from archive.building.worksheet import BULK_KINDS
from archive.checking import clean_worksheet
from hazop.methods.numbering import dotted
from hazop.services.kinds import KINDS, Values
from importing.reading import Reading
from importing.records.converting import Records, records_of

_ROW_FIELDS = ("consequence", "detection", "notes", "alarp", "ratings", "unplaced_levels", "extra")


def records_in(reading: Reading) -> Records:
    if reading.study is not None:
        return records_of(reading.study)
    return Records(*clean_worksheet(reading.document))


def list_rows(records: Records) -> Iterator[Values]:
    """In worksheet order, with the names that the API gives to a row's fields. `same_as` is a number."""
    by_kind = records.by_kind
    cited = {kind: {each["key"]: _bare(each) for each in by_kind[kind]} for kind in BULK_KINDS[:2]}
    children: dict[tuple[str, str], list[Values]] = {}
    for kind in ("deviation", "cause", "row"):
        for record in by_kind[kind]:
            children.setdefault((kind, record[str(KINDS[kind].parent)]), []).append(record)

    def under(kind: str, parent: Values) -> "enumerate[Values]":
        return enumerate(children.get((kind, parent["key"]), ()), start=1)

    rows = [
        (dotted((n, d, c, r), row.get("label", "")), node, deviation, cause, row)
        for n, node in enumerate(by_kind["node"], start=1)
        for d, deviation in under("deviation", node)
        for c, cause in under("cause", deviation)
        for r, row in under("row", cause)
    ]
    numbers = {row["key"]: number for number, *_, row in rows}
    for number, node, deviation, cause, row in rows:
        yield {
            "number": number,
            "node_title": node["title"],
            "deviation_text": deviation["text"],
            "cause_text": cause["text"],
            **{name: row[name] for name in _ROW_FIELDS},
            "safeguards": [cited["safeguard"][key] for key in row["safeguards"]],
            "recommendations": [cited["recommendation"][key] for key in row["recommendations"]],
            "same_as": numbers.get(row.get("same_as")),
            **_lopa(records, row["key"]),
        }


def _bare(record: Mapping[str, Any]) -> Values:
    return {name: value for name, value in record.items() if name != "key"}


def _lopa(records: Records, key: str) -> Values:
    if key not in records.lopa:
        return {}
    lopa = records.lopa[key]
    return {
        "lopa": asdict(lopa) | {"layers": [records.by_kind["safeguard"][at]["text"] for at in lopa.layers]}
    }
