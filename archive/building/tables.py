"""Many records of one kind, as a list for each field. That is several times as quick to make and to store."""

from collections.abc import Callable, Mapping, Sequence
from operator import itemgetter
from typing import Any

from hazop.services.kinds import KINDS, Kind, Values

# It always has "key". A record cites another by its place in that one's table.
Table = dict[str, list[Any]]
# By the name of each kind, what stands at each place of its table: keys or ids.
ByPlace = Mapping[str, Sequence[Any]]


def as_table(kind: Kind[Any], records: Sequence[Values], keys: ByPlace) -> Table:
    """The records all have the same fields, and cite others by key."""
    names = records[0] if records else ("key", *kind.fields)
    table = {name: [*map(itemgetter(name), records)] for name in names}
    return citing(kind, table, lambda name: {key: at for at, key in enumerate(keys.get(name, ()))})


def as_tables(by_kind: Mapping[str, Sequence[Values]]) -> dict[str, Table]:
    keys = {name: [*map(itemgetter("key"), records)] for name, records in by_kind.items()}
    return {name: as_table(KINDS[name], records, keys) for name, records in by_kind.items()}


def as_records(tables: Mapping[str, Table]) -> dict[str, list[Values]]:
    by_key = {name: citing(KINDS[name], each, lambda to: tables[to]["key"]) for name, each in tables.items()}
    return {
        name: [dict(zip(table, values, strict=True)) for values in zip(*table.values(), strict=True)]
        for name, table in by_key.items()
    }


def citing(kind: Kind[Any], table: Table, names_of: Callable[[str], Any]) -> Table:
    """A copy in which whatever is cited is looked up in what `names_of` gives for its kind."""
    table = table.copy()
    for name, target in (kind.references | kind.links).items():
        if name in table:
            new = names_of(target.name).__getitem__
            table[name] = (
                [each and [*map(new, each)] for each in table[name]]
                if name in kind.links
                else [None if each is None else new(each) for each in table[name]]
            )
    return table
