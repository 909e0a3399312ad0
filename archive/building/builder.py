"""A study is built in many short transactions, because SQLite has one write lock for all studies.

Until the last of them it has no member, so nobody can see it, and its version is 0.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import timedelta
from typing import Any, TypeVar

from django.db import connection, transaction
from django.utils import timezone

from accounts.models import User
from archive.building.inserts import insert_records, insert_rows, json_text
from hazop.models import Change, Membership, Study
from hazop.services.bulk import insert_all, update_all
from hazop.services.discarding import HIDDEN, discard_study
from hazop.services.kinds import Kind, Values
from hazop.services.studies import new_study
from hazop.services.turns import giving_way
from hazop.services.writer import Writer

T = TypeVar("T")

# A job is stopped after an hour.
_ABANDONED_AFTER = timedelta(hours=3)
_RECORDS_AT_ONCE = 15
_LOG_COLUMNS = ("sequence", "record_id", "key", "after")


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
        # A record can point at one of its own kind only once that has an id.
        among_themselves = []
        for name, target in kind.references.items():
            ids = self.ids.get(target.name, {})
            for record in records if records and name in records[0] else ():
                if target is kind and record[name]:
                    among_themselves.append((record, name, record[name]))
                    record[name] = None
                record[name] = record[name] and ids[record[name]]
        insert_records(kind, self.study, records, lambda count: self.advance(count / 2))
        own = self.ids[kind.name] = dict(kind.objects.filter(study=self.study).values_list("key", "id"))
        for record, name, key in among_themselves:
            record[name] = own[key]
        for name in {name for _record, name, _key in among_themselves}:
            column = kind.fields[name].attname
            pointing = [
                kind.model(id=own[each["key"]], **{column: each[name]}) for each in records if each[name]
            ]
            with giving_way():
                update_all(pointing, [name])
        for name, target in kind.links.items():
            through, owner, other = kind.link_table(name)
            id_of = self.ids.get(target.name, {}).__getitem__
            for record in records:
                record[name] = [*map(id_of, record[name])]
            pairs = ((own[record["key"]], each) for record in records for each in record[name])
            insert_rows(through, (owner, other), pairs)
        keys = [record.pop("key") for record in records]
        entries = (
            (sequence, own[key], key, json_text(record))
            for sequence, (key, record) in enumerate(zip(keys, records, strict=True), self.study.sequence + 1)
        )
        shared = {"study_id": self.study.id, "edit_id": self.edit.id, "kind": kind.name}
        shared |= {"version": 1, "action": Change.Action.CREATE.value}
        insert_rows(Change, _LOG_COLUMNS, entries, shared, lambda count: self.advance(count / 2))
        self.study.sequence += len(records)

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


@contextmanager
def _not_waiting_for_the_disk() -> Iterator[None]:
    """Nothing is promised until the last commit, and in WAL mode that one makes all before it durable."""
    if connection.vendor != "sqlite" or connection.in_atomic_block:
        yield
        return
    with connection.cursor() as cursor:
        (usual,) = cursor.execute("PRAGMA synchronous").fetchone()
        cursor.execute("PRAGMA synchronous=NORMAL")
        try:
            yield
        finally:
            cursor.execute(f"PRAGMA synchronous={usual:d}")
