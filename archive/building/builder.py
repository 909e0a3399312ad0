"""A study is built in many short transactions, because SQLite has one write lock for all studies.

Until the last of them it has no member, so nobody can see it, and its version is 0.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager
from typing import Any, TypeVar

from accounts.models import User
from archive.building.inserts import Batch, Insert
from archive.building.tables import Table, as_table, citing
from archive.building.transactions import Inserter, not_waiting_for_the_disk
from hazop.models import Change, Membership, Study
from hazop.services.bulk import insert_all, update_all
from hazop.services.columns import reserve_ids
from hazop.services.discarding import HIDDEN, attending, discard_hidden_studies, discard_study
from hazop.services.kinds import Kind, Values
from hazop.services.studies import new_study
from hazop.services.turns import a_turn, giving_way
from hazop.services.writer import Writer

T = TypeVar("T")

_RECORDS_AT_ONCE = 15
# Some 50 ms of the write lock. Making their values takes longer than a waiting writer sleeps between tries.
_STORED_AT_ONCE = 5000


class Builder(Writer):
    imports = True

    def __init__(self, opener: Writer, progress: Callable[[float], None]) -> None:
        super().__init__(opener.study, opener.user)
        self.edit = opener.edit
        # By kind, those of the records that were stored in bulk.
        self.keys: dict[str, Sequence[str]] = {}
        self._ids: dict[str, Sequence[int]] = defaultdict(list)
        self.inserter = Inserter()
        self.expected = 1
        self._done = 0.0
        self._progress = progress

    def store(self, kind: Kind[Any], records: Sequence[Values]) -> None:
        """Stores and logs records that are clean and have their results. They name each other by key."""
        keys = self.keys | {kind.name: [record["key"] for record in records]}
        self.store_table(kind, as_table(kind, records, keys))

    def store_table(self, kind: Kind[Any], table: Table) -> None:
        """A transaction for each batch. Others can write while the next one's values are being made."""
        self.keys[kind.name] = table["key"]
        ids = self._ids[kind.name] = reserve_ids(kind.model, len(table["key"])) if table["key"] else []
        # A record can point at one of its own kind only once that is there.
        later = [name for name, target in kind.references.items() if target is kind and name in table]
        for start in range(0, len(ids), _STORED_AT_ONCE):
            part = slice(start, start + _STORED_AT_ONCE)
            some = citing(kind, {name: values[part] for name, values in table.items()}, self._ids.__getitem__)
            batch = Batch(kind, ids[part], some)
            inserts = [batch.records(self.study.id, later), *batch.links(), self._logged(kind, batch)]
            self.inserter.insert(inserts, len(batch.ids))
            self.advance(len(batch.ids))
        for name in later:
            column, pairs = kind.fields[name].attname, zip(ids, table[name], strict=True)
            if pointing := [kind.model(id=pk, **{column: ids[at]}) for pk, at in pairs if at is not None]:
                with giving_way():
                    update_all(pointing, [name])

    def _logged(self, kind: Kind[Any], batch: Batch) -> Insert:
        study = self.study
        first, study.sequence = study.sequence + 1, study.sequence + len(batch.ids)
        each = {"sequence": range(first, study.sequence + 1), "record_id": batch.ids, "key": batch.keys}
        same = {"study_id": study.id, "edit_id": self.edit.id, "kind": kind.name, "version": 1}
        return Insert(Change, each | {"after": batch.as_logged()}, same | {"action": "create"})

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
    discard_hidden_studies()
    with ExitStack() as stack:
        with a_turn():
            with new_study(user, values) as opener:
                study = opener.study
            membership = Membership.objects.get(study=study)
            Membership.objects.filter(study=study).delete()
            Study.objects.filter(pk=study.id).update(version=HIDDEN)
            stack.enter_context(attending(study.id))
        builder = Builder(opener, progress)
        try:
            with not_waiting_for_the_disk(), closing(builder.inserter):
                yield builder
            with a_turn():
                builder.flush()
                builder.edit.save(update_fields=["receipt", "answer"])
                membership.save(force_insert=True)
                study.save(update_fields=["version", "sequence", "last_recommendation_number"])
        except BaseException:
            discard_study(study.id)
            raise
