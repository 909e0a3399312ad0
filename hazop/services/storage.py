"""How a Writer reaches the tables: at once, or for a long edit through a buffer that writes in bulk."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any

from django.db import connection
from django.db.models.deletion import get_candidate_relations_to_delete

from hazop.methods.text import fold
from hazop.models import Study
from hazop.services import ordering
from hazop.services.bulk import (
    Prepared,
    batches,
    execute_many,
    insert_all,
    insert_one,
    mark_stored,
    update_all,
)
from hazop.services.columns import insert_columns, reserve_ids, return_ids
from hazop.services.kinds import KINDS, Kind, dependents_of

Reference = int | str
# SQLite takes back those that are left.
_IDS_AT_ONCE = {"sqlite": 5000, "postgresql": 100}


class Tables:
    def __init__(self, study: Study) -> None:
        self.study = study

    def find(self, kind: Kind[Any], references: Sequence[Reference]) -> dict[Reference, Any]:
        """By id or by key, as each was asked for."""
        found = {}
        for column, wanted in (("id", int), ("key", str)):
            for batch in batches([each for each in references if isinstance(each, wanted)]):
                for record in _named(kind, column).records(self.study.id, [*batch]):
                    found[getattr(record, column)] = record
        return found

    def find_one(self, kind: Kind[Any], reference: Reference) -> Any:
        return self.find(kind, [reference]).get(reference)

    def with_text(self, kind: Kind[Any], text: str) -> Any:
        """The oldest record that reads the same, for a kind whose text is searched first."""
        same = kind.objects.filter(study=self.study, folded__startswith=fold(text) + "\n")
        return same.order_by("id").first()

    def insert(self, kind: Kind[Any], record: Any) -> None:
        insert_one(record)

    def update(self, kind: Kind[Any], record: Any, columns: Sequence[str]) -> None:
        update_all([record], columns)

    def linked(self, kind: Kind[Any], name: str, record: Any) -> list[int]:
        return kind.linked_ids(name, [record.id])[record.id]

    def link(self, kind: Kind[Any], name: str, record: Any, ids: list[int], *, replaces: bool) -> None:
        _store_links(kind, name, {record.id: ids}, [record.id] if replaces else [])

    def take_place(self, kind: Kind[Any], record: Any, wanted: int | None) -> None:
        ordering.take_place(kind, record, wanted)

    def leave_place(self, kind: Kind[Any], record: Any) -> None:
        ordering.leave_place(kind, record)


class Buffer(Tables):
    """Keeps records in memory. Any other query first has the buffer written, so it sees what it would have.

    A query that writes may outdate what is kept, which is then forgotten.
    """

    def __init__(self, study: Study, forgotten: Callable[[], None]) -> None:
        super().__init__(study)
        self._forgotten = forgotten
        self._is_own_query = False
        # None for a reference that is known to name nothing.
        self._known: dict[Kind[Any], dict[Reference, Any]] = defaultdict(dict)
        self._texts: dict[Kind[Any], dict[str, Any]] = {}
        self._siblings: dict[tuple[Kind[Any], int], list[Any]] = {}
        self._links: dict[tuple[Kind[Any], str], dict[int, list[int]]] = defaultdict(dict)
        self._free_ids: dict[Kind[Any], list[int]] = {}
        # Still to be written, by id.
        self._new: dict[Kind[Any], dict[int, Any]] = defaultdict(dict)
        self._changed: dict[Kind[Any], dict[int, tuple[Any, set[str]]]] = defaultdict(dict)
        self._relinked: dict[tuple[Kind[Any], str], dict[int, bool]] = defaultdict(dict)

    def __call__(self, execute: Callable[..., Any], sql: str, *arguments: Any) -> Any:
        """For `connection.execute_wrapper`. The study's own row is never buffered."""
        if not self._is_own_query and not sql.startswith(f'UPDATE "{Study._meta.db_table}"'):
            self.flush()
            if not sql.startswith("SELECT"):
                self._forget()
        return execute(sql, *arguments)

    def flush(self) -> None:
        if self._new or self._changed or self._relinked:
            self._own(self._write)

    def finish(self) -> None:
        self.flush()
        self._forget()

    def find(self, kind: Kind[Any], references: Sequence[Reference]) -> dict[Reference, Any]:
        known = self._known[kind]
        if unknown := [each for each in references if each not in known]:
            known.update(dict.fromkeys(unknown))
            self._adopt(kind, self._own(super().find, kind, unknown).values())
        return {each: known[each] for each in references if known[each] is not None}

    def find_one(self, kind: Kind[Any], reference: Reference) -> Any:
        known = self._known[kind]
        return known[reference] if reference in known else super().find_one(kind, reference)

    def with_text(self, kind: Kind[Any], text: str) -> Any:
        if kind not in self._texts:
            stored = kind.objects.filter(study=self.study).order_by("-id").values_list("folded", "id")
            self._texts[kind] = {folded.partition("\n")[0]: pk for folded, pk in stored}
        pk = self._texts[kind].get(fold(text))
        return pk and self.find_one(kind, pk)

    def insert(self, kind: Kind[Any], record: Any) -> None:
        record.id = record.id or self._next_id(kind)
        mark_stored(record)
        self._new[kind][record.id] = self._known[kind][record.id] = self._known[kind][record.key] = record
        for name in kind.links:
            self._links[kind, name][record.id] = []
        for child in _child_kinds(kind):
            self._siblings[child, record.id] = []
        if kind in self._texts:
            self._texts[kind].setdefault(fold(record.text), record.id)

    def update(self, kind: Kind[Any], record: Any, columns: Sequence[str]) -> None:
        if id(self._known[kind].get(record.id)) != id(record):
            update_all([record], columns)
        elif record.id not in self._new.get(kind, ()):
            self._changed[kind].setdefault(record.id, (record, set()))[1].update(columns)
        if "text" in columns:
            self._texts.pop(kind, None)

    def linked(self, kind: Kind[Any], name: str, record: Any) -> list[int]:
        links = self._links[kind, name]
        if record.id not in links:
            # Its neighbours will most likely be asked for too.
            ids = {record.id, *(each.id for each in self._known[kind].values() if each)} - links.keys()
            stored = self._own(kind.linked_ids, name, list(ids))
            links.update({each: stored[each] for each in ids})
        return list(links[record.id])

    def link(self, kind: Kind[Any], name: str, record: Any, ids: list[int], *, replaces: bool) -> None:
        self._links[kind, name][record.id] = ids
        self._relinked[kind, name].setdefault(record.id, replaces)

    def take_place(self, kind: Kind[Any], record: Any, wanted: int | None) -> None:
        siblings = self._siblings_of(kind, record)
        end = len(siblings) + 1
        record.position = end if wanted is None else min(max(wanted, 1), end)
        siblings.insert(record.position - 1, record)
        self._count_from(kind, siblings, record.position)

    def leave_place(self, kind: Kind[Any], record: Any) -> None:
        siblings = self._siblings_of(kind, record, leaving=True)
        self._count_from(kind, siblings, max(record.position - 1, 0))

    def _siblings_of(self, kind: Kind[Any], record: Any, *, leaving: bool = False) -> list[Any]:
        """Without the record itself."""
        scope = (kind, getattr(record, f"{kind.parent or 'study'}_id"))
        if scope not in self._siblings:
            self._siblings[scope] = self._adopt(kind, ordering.siblings(kind, record).order_by("position"))
        elif leaving:
            self._siblings[scope] = [each for each in self._siblings[scope] if each.id != record.id]
        return self._siblings[scope]

    def _count_from(self, kind: Kind[Any], siblings: list[Any], start: int) -> None:
        for position, sibling in enumerate(siblings[start:], start + 1):
            sibling.position = position
            self.update(kind, sibling, ["position"])

    def _adopt(self, kind: Kind[Any], records: Iterable[Any]) -> list[Any]:
        """One instance for each record, however it was found."""
        known, adopted = self._known[kind], []
        for record in records:
            known[record.id] = known[record.key] = known.get(record.id) or record
            adopted.append(known[record.id])
        return adopted

    def _next_id(self, kind: Kind[Any]) -> int:
        if not self._free_ids.get(kind):
            self._free_ids[kind] = [
                *reversed(self._own(reserve_ids, kind.model, _IDS_AT_ONCE[connection.vendor]))
            ]
        return self._free_ids[kind].pop()

    def _write(self) -> None:
        for kind in KINDS.values():
            insert_all(list(self._new.pop(kind, {}).values()), with_ids=True)
            alike = defaultdict(list)
            for record, columns in self._changed.pop(kind, {}).values():
                alike[tuple(sorted(columns))].append(record)
            for names, records in alike.items():
                update_all(records, names)
        for (kind, name), owners in self._relinked.items():
            links = {pk: self._links[kind, name][pk] for pk in owners}
            _store_links(kind, name, links, [pk for pk, replaces in owners.items() if replaces])
        self._relinked.clear()

    def _forget(self) -> None:
        for kind, free in self._free_ids.items():
            self._own(return_ids, kind.model, free)
        for kept in (self._known, self._texts, self._siblings, self._links, self._free_ids):
            kept.clear()
        self._forgotten()

    def _own(self, query: Callable[..., Any], *arguments: Any) -> Any:
        self._is_own_query = True
        try:
            return query(*arguments)
        finally:
            self._is_own_query = False


def delete_released(kind: Kind[Any], ids: Sequence[int]) -> None:
    """Records that no other record points at any more. Django would load each, and search again."""
    if (columns := _pointing_columns(kind)) is None:
        kind.objects.filter(pk__in=ids).delete()
        return
    for table, column in (*columns, (kind.model._meta.db_table, "id")):
        execute_many(f'DELETE FROM "{table}" WHERE "{column}" = %s', [(pk,) for pk in ids])


@cache
def _pointing_columns(kind: Kind[Any]) -> list[tuple[str, str]] | None:
    """Those of the link tables. None if something that is not a record can point at this kind."""
    released = {other.fields[name] for other, name in dependents_of(kind)}
    relations: Any = get_candidate_relations_to_delete(kind.model._meta)
    fields = [each.field for each in relations if each.field not in released]
    if not all(field.model._meta.auto_created for field in fields):
        return None
    return [(field.model._meta.db_table, field.column) for field in fields]


@cache
def _named(kind: Kind[Any], column: str) -> Prepared:
    sample = 2 if column == "id" else "key"
    return Prepared(
        lambda study, value: kind.objects.filter(study=study, **{f"{column}__in": [value]}), 1, sample
    )


@cache
def _child_kinds(kind: Kind[Any]) -> list[Kind[Any]]:
    return [other for other, name in dependents_of(kind) if other.ordered and name == other.parent]


def _store_links(kind: Kind[Any], name: str, links: dict[int, list[int]], replaced: list[int]) -> None:
    through, owner, target = kind.link_table(name)
    table = through._meta.db_table
    execute_many(f'DELETE FROM "{table}" WHERE "{owner}" = %s', [(pk,) for pk in replaced])
    if owners := [pk for pk, ids in links.items() for _each in ids]:
        insert_columns(through, {owner: owners, target: [each for ids in links.values() for each in ids]})
