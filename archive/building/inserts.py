"""Values to insert, made a column at a time. A model instance for each record takes ten times as long."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import chain, repeat
from typing import Any, NamedTuple

import orjson
from django.db import connection, models

from archive.building.tables import Table
from hazop.methods.text import fold_all
from hazop.services.kinds import Kind

# JSON as orjson writes it has no line break of its own.
_BREAK = orjson.Fragment(b"\n")


class Insert(NamedTuple):
    """Values for one table of the database, as it takes them."""

    model: type[models.Model]
    columns: dict[str, Sequence[Any]]
    shared: dict[str, Any]


class Batch:
    """Some records of a kind, which cite others by id. Most fields are blank in all, and are handled once."""

    def __init__(self, kind: Kind[Any], ids: Sequence[int], table: Table) -> None:
        self._kind, self.ids, self.keys = kind, ids, table["key"]
        self._fields = {name: values for name, values in table.items() if name != "key"}
        self._blank = {name for name, values in self._fields.items() if _is_blank(values)}
        self._fields |= {name: table[name][:1] for name in self._blank}
        self._as_json = {
            name: (_shared_json if self._is_json(name) else _json)(values)
            for name, values in self._fields.items()
        }

    def records(self, study_id: int, without: Collection[str]) -> Insert:
        kind = self._kind
        insert = Insert(kind.model, {"id": self.ids, "key": self.keys}, {"study_id": study_id})
        for name in kind.columns:
            if name in self._blank:
                insert.shared[kind.fields[name].attname] = self._prepared(name)[0]
            elif name in self._fields and name not in without:
                insert.columns[kind.fields[name].attname] = self._prepared(name)
        if kind.searched:
            # What `Kind.folded` gives.
            lines = zip(*map(self._folded, kind.searched), repeat("", len(self.ids)), strict=False)
            insert.columns["folded"] = [*map("\n".join, lines)]
        return insert

    def links(self) -> Iterator[Insert]:
        for name in self._kind.links.keys() - self._blank:
            (through, owner, other), linked = self._kind.link_table(name), self._fields[name]
            owners = [pk for pk, each in zip(self.ids, linked, strict=True) for _ in each]
            yield Insert(through, {owner: owners, other: [*chain.from_iterable(linked)]}, {})

    def as_logged(self) -> list[str]:
        """Each record as a JSON object."""
        parts: list[Iterable[str]] = []
        same = "{"
        for name, texts in self._as_json.items():
            same += f'"{name}":'
            if name in self._blank:
                same += f"{texts[0]},"
            else:
                parts, same = [*parts, repeat(same), texts], ","
        ending = repeat(same.removesuffix(",") + "}", len(self.ids))
        return [*map("".join, zip(*parts, ending, strict=False))]

    def _is_json(self, name: str) -> bool:
        return isinstance(self._kind.fields[name], models.JSONField)

    def _prepared(self, name: str) -> Sequence[Any]:
        field, values = self._kind.fields[name], self._fields[name]
        if self._is_json(name):
            return [None if text == "null" else text for text in self._as_json[name]]
        if isinstance(field, models.DateField | models.TimeField):
            return [*map(cache(partial(field.get_db_prep_save, connection=connection)), values)]
        return values

    def _folded(self, name: str) -> Iterator[str]:
        if name in self._blank or name not in self._fields:
            return repeat("")
        values = self._fields[name]
        if self._is_json(name):
            values = [" ".join(sorted(map(str, each.values()))) if each else "" for each in values]
        return fold_all(values)


def _is_blank(values: list[Any]) -> bool:
    return not values[0] and values.count(values[0]) == len(values)


def _json(values: list[Any]) -> list[str]:
    """Of each, in one call. For clean values only: orjson writes NaN as null."""
    spaced: list[Any] = [_BREAK] * (2 * len(values) - 1)
    spaced[::2] = values
    return orjson.dumps(spaced).decode()[1:-1].split(",\n,")


def _shared_json(values: list[Any]) -> list[str]:
    """Many rows have the same object for their ratings."""
    identities = [*map(id, values)]
    distinct = dict(zip(identities, values, strict=True))
    texts = dict(zip(distinct, _json([*distinct.values()]), strict=True))
    return [*map(texts.__getitem__, identities)]
