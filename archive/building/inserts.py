"""Inserting plain values, a column at a time. Making a model instance of each takes ten times as long."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, partial
from itertools import chain, repeat
from operator import itemgetter
from typing import Any

import orjson
from django.db import connection, models, transaction

from hazop.methods.text import fold_all
from hazop.services.columns import insert_columns
from hazop.services.kinds import Kind, Values

_BLANKS = ("", None, 0, "{}", "[]")


class Insert:
    """Values for one table, as the database takes them, gathered by column."""

    def __init__(self, model: type[models.Model], **shared: Any) -> None:
        self.model, self.shared = model, shared
        self.columns: dict[str, list[Any]] = defaultdict(list)

    def add(self, columns: Mapping[str, Iterable[Any]]) -> None:
        for name, values in columns.items():
            self.columns[name] += values

    def share_blanks(self) -> None:
        """Most columns are blank throughout, and need be sent only once."""
        for name, values in [*self.columns.items()]:
            if values and values[0] in _BLANKS and values.count(values[0]) == len(values):
                self.shared[name] = self.columns.pop(name)[0]


def insert_together(inserts: Sequence[Insert]) -> None:
    for each in inserts:
        each.share_blanks()
    # The values are clean, and SQLite spends a third of its time on checking that our JSON is JSON.
    with sqlite_set("ignore_check_constraints", "ON"), transaction.atomic():
        for each in inserts:
            insert_columns(each.model, each.columns, each.shared)


@contextmanager
def sqlite_set(setting: str, value: str) -> Iterator[None]:
    if connection.vendor != "sqlite":
        yield
        return
    database = connection.connection
    (usual,) = database.execute(f"PRAGMA {setting}").fetchone()
    database.execute(f"PRAGMA {setting}={value}")
    try:
        yield
    finally:
        database.execute(f"PRAGMA {setting}={usual:d}")


def json_texts(values: Iterable[Any]) -> Iterator[str]:
    """For clean values only: orjson writes NaN as null."""
    return map(bytes.decode, map(orjson.dumps, values))


def record_columns(kind: Kind[Any], records: Sequence[Values]) -> dict[str, Iterable[Any]]:
    """Every record has the same fields."""
    given = {name: [*map(itemgetter(name), records)] for name in kind.columns if name in records[0]}
    columns = {kind.fields[name].attname: _prepared(kind.fields[name], given[name]) for name in given}
    if kind.searched:
        # What `Kind.folded` gives.
        lines = [_folded(given.get(name, [])) for name in kind.searched]
        columns["folded"] = map("\n".join, zip(*lines, repeat("", len(records)), strict=False))
    return columns


def link_columns(kind: Kind[Any], name: str, ids: Sequence[int], records: Sequence[Values]) -> Values:
    _through, owner, other = kind.link_table(name)
    linked = [*map(itemgetter(name), records)]
    owners = [pk for pk, each in zip(ids, linked, strict=True) for _ in each]
    return {owner: owners, other: chain.from_iterable(linked)}


def _prepared(field: Any, values: list[Any]) -> Iterable[Any]:
    if isinstance(field, models.JSONField):
        if values[0] == {} and values.count({}) == len(values):
            return ["{}"] * len(values)
        return [None if text == "null" else text for text in json_texts(values)]
    if isinstance(field, models.DateField | models.TimeField):
        return map(cache(partial(field.get_db_prep_save, connection=connection)), values)
    return values


def _folded(values: list[Any]) -> Iterator[str]:
    if not any(values):
        return repeat("")
    if isinstance(values[0], dict):
        values = [" ".join(sorted(map(str, each.values()))) for each in values]
    return fold_all(values)
