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
    links_insert,
    records_insert,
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

    def store(self, kind: Kind[Any], records: Sequence[Values]) -> None:
        """Stores and logs records that are clean and have their results. They name each other by key.

        The records are used up: they become the log's entries.
        """
        keys = [record.pop("key") for record in records]
        ids = reserve_ids(kind.model, len(keys)) if keys else []
        self.ids[kind.name] = dict(zip(keys, ids, strict=True))
        for start in range(0, len(keys), _STORED_AT_ONCE):
            part = slice(start, start + _STORED_AT_ONCE)
            self._store_batch(kind, ids[part], keys[part], records[part])
        for name in _among_themselves(kind) if records else ():
            if name in records[0]:
                pairs = zip(ids, map(itemgetter(name), records), strict=True)
                column = kind.fields[name].attname
                pointing = [kind.model(id=pk, **{column: target}) for pk, target in pairs if target]
                with giving_way():
                    update_all(pointing, [name])

    def _store_batch(
        self, kind: Kind[Any], ids: Sequence[int], keys: Sequence[str], records: Sequence[Values]
    ) -> None:
        """One transaction. Others can write while its values are being made."""
        self._turn_keys_into_ids(kind, records)
        study = self.study
        # A record can point at one of its own kind only once that is there.
        later = dict.fromkeys(kind.fields[name].attname for name in _among_themselves(kind))
        own = Insert(kind.model, {"id": ids, "key": keys}, {"study_id": study.id, **later})
        links = [links_insert(kind, name, ids, records) for name in kind.links]
        sequences = range(study.sequence + 1, study.sequence + 1 + len(ids))
        entries = {"sequence": sequences, "record_id": ids, "key": keys, "after": json_texts(records)}
        about = {"study_id": study.id, "edit_id": self.edit.id, "kind": kind.name, "version": 1}
        log = Insert(Change, entries, about | {"action": Change.Action.CREATE.value})
        insert_together([records_insert(kind, records, own), *links, log])
        study.sequence += len(ids)
        self.advance(len(ids))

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


def _among_themselves(kind: Kind[Any]) -> list[str]:
    return [name for name, target in kind.references.items() if target is kind]


def _not_waiting_for_the_disk() -> AbstractContextManager[None]:
    """Nothing is promised until the last commit, and in WAL mode that one makes all before it durable."""
    return nullcontext() if connection.in_atomic_block else sqlite_set("synchronous", "NORMAL")
