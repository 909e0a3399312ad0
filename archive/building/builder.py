"""A study is built in many short transactions, because SQLite has one write lock for all studies.

Until the last of them it has no member, so nobody can see it, and its version is 0.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from datetime import timedelta
from operator import itemgetter
from typing import Any, TypeVar

from django.db import connection, transaction
from django.utils import timezone

from accounts.models import User
from archive.building.inserts import (
    Insert,
    insert_together,
    json_texts,
    link_columns,
    record_columns,
    sqlite_set,
)
from hazop.models import Change, Membership, Study
from hazop.services.bulk import insert_all, update_all
from hazop.services.columns import reserve_ids
from hazop.services.discarding import HIDDEN, discard_study
from hazop.services.kinds import Kind, Values
from hazop.services.studies import new_study
from hazop.services.turns import giving_way
from hazop.services.writer import Writer

T = TypeVar("T")

# A job is stopped after an hour.
_ABANDONED_AFTER = timedelta(hours=3)
_RECORDS_AT_ONCE = 15
# Some 50 ms of the write lock. Making their values takes longer than a waiting writer sleeps between tries.
_STORED_AT_ONCE = 5000
# Few enough to stay in the processor's cache from one column to the next.
_PREPARED_AT_ONCE = 250


class Builder(Writer):
    imports = True

    def __init__(self, opener: Writer, progress: Callable[[float], None]) -> None:
        super().__init__(opener.study, opener.user)
        self.edit = opener.edit
        # By kind, the id of each key that was stored in bulk.
        self.ids: dict[str, dict[str, int]] = {}
        self.expected = 1
        self._done = 0.0
        self._progress = progress

    def store(self, kind: Kind[Any], records: list[Values]) -> None:
        """Stores and logs records that are clean and have their results. They name each other by key.

        The list is used up, so that a large study is not in memory twice.
        """
        keys = [*map(itemgetter("key"), records)]
        ids = reserve_ids(kind.model, len(keys)) if keys else []
        self.ids[kind.name] = dict(zip(keys, ids, strict=True))
        pointing = self._among_themselves(kind, records)
        for start in range(0, len(ids), _STORED_AT_ONCE):
            batch = ids[start : start + _STORED_AT_ONCE]
            # Others can write while the values are being made.
            insert_together(self._inserts(kind, batch, records))
            self.study.sequence += len(batch)
            self.advance(len(batch))
        for name, instances in pointing.items():
            with giving_way():
                update_all(instances, [name])

    def _among_themselves(self, kind: Kind[Any], records: list[Values]) -> dict[str, list[Any]]:
        """A record can point at one of its own kind only once that is there."""
        own, found = self.ids[kind.name], {}
        for name in _own_references(kind):
            column = kind.fields[name].attname
            pointing = filter(itemgetter(name), records) if records and name in records[0] else ()
            found[name] = [kind.model(id=own[each["key"]], **{column: own[each[name]]}) for each in pointing]
        return {name: instances for name, instances in found.items() if instances}

    def _inserts(self, kind: Kind[Any], ids: Sequence[int], records: list[Values]) -> list[Insert]:
        """Takes as many of the first records as there are ids."""
        study, about = self.study, {"edit_id": self.edit.id, "kind": kind.name, "version": 1}
        own = Insert(kind.model, study_id=study.id)
        links = {name: Insert(kind.link_table(name)[0]) for name in kind.links}
        log = Insert(Change, study_id=study.id, action=Change.Action.CREATE.value, **about)
        own.add({"id": ids})
        log.add({"record_id": ids, "sequence": range(study.sequence + 1, study.sequence + 1 + len(ids))})
        for start in range(0, len(ids), _PREPARED_AT_ONCE):
            some_ids = ids[start : start + _PREPARED_AT_ONCE]
            some = records[: len(some_ids)]
            del records[: len(some)]
            keys = [record.pop("key") for record in some]
            self._turn_keys_into_ids(kind, some)
            own.add({"key": keys, **record_columns(kind, some)})
            log.add({"key": keys, "after": json_texts(some)})
            for name, link in links.items():
                link.add(link_columns(kind, name, some_ids, some))
        for name in _own_references(kind):
            own.columns.pop(kind.fields[name].attname, None)
        return [own, *links.values(), log]

    def _turn_keys_into_ids(self, kind: Kind[Any], records: Sequence[Values]) -> None:
        for name, target in kind.references.items():
            ids = self.ids.get(target.name, {})
            for record in records if name in records[0] else ():
                record[name] = record[name] and ids[record[name]]
        for name, target in kind.links.items():
            id_of = self.ids.get(target.name, {}).__getitem__
            for record in filter(itemgetter(name), records):
                record[name] = [*map(id_of, record[name])]

    def each(self, items: Sequence[T], write: Callable[[T], object]) -> None:
        """Writes in the usual way, with checks and recalculations, a few items to a transaction."""
        for start in range(0, len(items), _RECORDS_AT_ONCE):
            batch = items[start : start + _RECORDS_AT_ONCE]
            with giving_way():
                for item in batch:
                    write(item)
                self.flush()
            self.advance(len(batch))

    def flush(self) -> None:
        self.settle()
        for change in self.changes:
            self.study.sequence += 1
            change.sequence, change.edit = self.study.sequence, self.edit
        insert_all(self.changes)
        self.changes.clear()
        self._settled = 0

    def advance(self, records: float) -> None:
        self._done += records
        self._progress(min(self._done / max(self.expected, 1), 1))


@contextmanager
def building(
    user: User, values: Mapping[str, Any], progress: Callable[[float], None] = lambda fraction: None
) -> Iterator[Builder]:
    """A builder on a study that its user gets only if the block ends well."""
    for abandoned in Study.objects.filter(version=HIDDEN, created__lt=timezone.now() - _ABANDONED_AFTER):
        discard_study(abandoned.id)
    with transaction.atomic():
        with new_study(user, values) as opener:
            study = opener.study
        membership = Membership.objects.get(study=study)
        Membership.objects.filter(study=study).delete()
        Study.objects.filter(pk=study.id).update(version=HIDDEN)
    builder = Builder(opener, progress)
    try:
        with _not_waiting_for_the_disk():
            yield builder
        with transaction.atomic():
            builder.flush()
            builder.edit.save(update_fields=["receipt", "answer"])
            membership.save(force_insert=True)
            study.save(update_fields=["version", "sequence", "last_recommendation_number"])
    except BaseException:
        discard_study(study.id)
        raise


def _own_references(kind: Kind[Any]) -> list[str]:
    return [name for name, target in kind.references.items() if target is kind]


def _not_waiting_for_the_disk() -> AbstractContextManager[None]:
    """Nothing is promised until the last commit, and in WAL mode that one makes all before it durable."""
    return nullcontext() if connection.in_atomic_block else sqlite_set("synchronous", "NORMAL")
