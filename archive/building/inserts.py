"""Inserting plain values, a column at a time. Making a model instance of each takes ten times as long."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache, partial
from itertools import chain, repeat
from operator import itemgetter
from typing import Any, NamedTuple

import orjson
from django.db import connection, models, transaction

from hazop.methods.text import fold_all
from hazop.services.columns import insert_columns
from hazop.services.kinds import Kind, Values


class Insert(NamedTuple):
    """Values for one table, as the database takes them."""

    model: type[models.Model]
    columns: dict[str, Sequence[Any]]
    shared: dict[str, Any]


def insert_together(inserts: Sequence[Insert]) -> None:
    # The values are clean, and SQLite spends a third of its time on checking that our JSON is JSON.
    with sqlite_set("ignore_check_constraints", "ON"), transaction.atomic():
        for each in inserts:
            insert_columns(*each)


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


def json_texts(values: Sequence[Any]) -> list[str]:
    """For clean values only: orjson writes NaN as null."""
    return [*map(bytes.decode, map(orjson.dumps, values))]


def records_insert(kind: Kind[Any], records: Sequence[Values], known: Insert) -> Insert:
    """`known` with the records' fields added. Every record has the same ones."""
    given = {name: [*map(itemgetter(name), records)] for name in kind.columns if name in records[0]}
    for name, values in given.items():
        field = kind.fields[name]
        if field.attname in known.shared:
            continue
        # A column that is blank throughout, as most are, is sent once.
        if _is_blank(values):
            known.shared[field.attname] = _prepared(field, values[:1])[0]
        else:
            known.columns[field.attname] = _prepared(field, values)
    if kind.searched:
        lines = [_folded(given.get(name, [""])) for name in kind.searched]
        # What `Kind.folded` gives.
        folded = map("\n".join, zip(*lines, repeat("", len(records)), strict=False))
        known.columns["folded"] = [*folded]
    return known


def links_insert(kind: Kind[Any], name: str, ids: Sequence[int], records: Sequence[Values]) -> Insert:
    through, owner, other = kind.link_table(name)
    linked = [*map(itemgetter(name), records)]
    owners = [pk for pk, each in zip(ids, linked, strict=True) for _ in each]
    return Insert(through, {owner: owners, other: [*chain.from_iterable(linked)]}, {})


def _is_blank(values: list[Any]) -> bool:
    return not values[0] and values.count(values[0]) == len(values)


def _prepared(field: Any, values: list[Any]) -> list[Any]:
    if isinstance(field, models.JSONField):
        # Many rows share one object for their ratings.
        identities = [*map(id, values)]
        distinct = dict(zip(identities, values, strict=True))
        texts = dict(zip(distinct, json_texts([*distinct.values()]), strict=True)) | {id(None): None}
        return [*map(texts.__getitem__, identities)]
    if isinstance(field, models.DateField | models.TimeField):
        return [*map(lru_cache(1000)(partial(field.get_db_prep_save, connection=connection)), values)]
    return values


def _folded(values: list[Any]) -> Iterator[str]:
    if not any(values):
        return repeat("")
    if isinstance(values[0], dict):
        values = [" ".join(sorted(map(str, each.values()))) for each in values]
    return fold_all(values)
