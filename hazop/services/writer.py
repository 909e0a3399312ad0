"""The one way to write. Pages, the API, imports and undo all change a study through a Writer."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.db import connection, models, transaction
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.live.transport import announce_changes
from hazop.methods.memory import collector_paused
from hazop.methods.patches import differ
from hazop.models import Change, Edit, Record, Study
from hazop.services import ordering
from hazop.services.bulk import Prepared, batches, insert_all, insert_one, new_record, update_all
from hazop.services.cleaning import KEY, LARGEST_ID, check_json
from hazop.services.creations import OpenCreations
from hazop.services.errors import Closed, Forbidden, Invalid, Missing, Refused, unknown_fields
from hazop.services.kinds import Kind, R, Values, dependents_of, kind_of
from hazop.services.storage import Buffer, Tables, delete_released
from hazop.services.turns import a_turn, claim_study
from hazop.study_methods.rewording import speaking

# Called with the changes made since its last call. It may make more, or raise Refused.
Recalculation = Callable[["Writer", Sequence[Change]], None]
RECALCULATIONS: list[Recalculation] = []

_MOST_PASSES = 50


_LOCKED_STUDY = Prepared(
    lambda user, pk: (
        Study.objects.visible_to(user).select_for_update(of=("self",), no_key=True).filter(pk=pk)
    ),
    1,
    2,
)


@contextmanager
def writing(user: User, study_id: int, *, client: str = "", page: str = "") -> Iterator["Writer"]:
    """One edit in one transaction. The lock on the study puts its log in commit order."""
    with a_turn(steps_aside=True):
        claim_study(study_id)
        found = _LOCKED_STUDY.records(user.id, study_id) if 0 < study_id <= LARGEST_ID else []
        if not found:
            raise Missing
        writer = Writer(found[0], user, client)
        writer.edit.page = page
        with speaking(writer.study.method):
            yield writer
            writer.finish()


class Writer:
    # True while a study is being built from a file: what it says has happened is taken as it comes.
    imports = False
    # True in an undo or a redo, which brings back what was there.
    reverses = False
    reversed_edit: Edit | None = None
    # True while records are being duplicated, which are taken as their originals stand.
    copies = False

    def __init__(self, study: Study, user: User, client: str = "") -> None:
        self.study = study
        self.user = user
        self.role = study.role
        self.edit = Edit(study=study, user=user, client=client)
        self.changes: list[Change] = []
        self.tables = Tables(study)
        # Rises whenever a record is touched, so that a refusal can be known to have left all as it was.
        self.touches = 0
        self._settled = 0
        self._creations = OpenCreations()

    def find(self, kind: Kind[R], reference: Any) -> R | None:
        """A record of this study, by its id (a number) or its key (a string)."""
        if kind.model is Study:
            return self.study  # type: ignore[return-value]
        return self.tables.find_one(kind, reference) if _is_reference(reference) else None

    def get(self, kind: Kind[R], reference: Any) -> R:
        record = self.find(kind, reference)
        if record is None:
            raise Missing
        return record

    def referenced(self, kind: Kind[R], references: Sequence[Any]) -> list[R]:
        """The records that an input cites, each once."""
        references = [each.id if isinstance(each, kind.model) else each for each in references]
        sound = [*filter(_is_reference, references)]
        found = self.tables.find(kind, sound)
        for each in references:
            if (len(sound) < len(references) and not _is_reference(each)) or each not in found:
                raise ValidationError(
                    _("This study has no %(kind)s %(id)s. Someone may have deleted it.")
                    % {"kind": kind.model._meta.verbose_name, "id": ascii(each)[:60]}
                )
        return [*{found[each].id: found[each] for each in references}.values()]

    def create(
        self, model: type[R], values: Mapping[str, Any], key: str | None = None, kept: Values | None = None
    ) -> R:
        """`kept` has the id, version and results of a deleted record that is coming back."""
        kind = kind_of(model)
        if key is not None and (not isinstance(key, str) or not KEY.fullmatch(key) or self.find(kind, key)):
            raise Invalid({"key": _("This key is malformed, or already in use.")})
        record = new_record(model, self.study, key, kept or {})
        self._check_permission(kind, record, values)
        cleaned = self._clean(kind, record, values, required=_required(kind))
        links = {name: cleaned.pop(name, []) for name in kind.links}
        position = cleaned.pop("position", None)
        self.touches += 1
        _assign(kind, record, cleaned)
        if kind.ordered:
            self.tables.take_place(kind, record, position)
        kind.prepare(self, record, kind.inputs)
        self.tables.insert(kind, record)
        self.log_creation(record, links)
        return record

    def log_creation(self, record: Record, links: Mapping[str, list[Record]] | None = None) -> None:
        kind = kind_of(type(record))
        after, cited = kind.values(record), {}
        for name, targets in (links or {}).items():
            after[name] = [target.id for target in targets]
            if targets:
                self.tables.link(kind, name, record, after[name], replaces=False)
                cited[name] = kind.links[name].snapshots(targets)
        self._log(kind, record, Change.Action.CREATE, None, after, cited=cited or None)
        if isinstance(self.tables, Buffer):
            self._creations.open_last(self.changes)

    def snapshot(self, kind: Kind[R], record: R) -> Values:
        return kind.values(record) | {name: self.tables.linked(kind, name, record) for name in kind.links}

    def update(self, record: R, values: Mapping[str, Any], kept: Values | None = None) -> R:
        """`kept` has recorded results, such as a signature, that an undo brings back as they were."""
        kind = kind_of(type(record))
        self._check_permission(kind, record, values)
        self._store(kind, record, self._clean(kind, record, values), kept)
        return record

    def delete(self, record: Record) -> None:
        kind = kind_of(type(record))
        self._check_permission(kind, record, None)
        kind.check_deletion(self, record)
        self._delete_alone(kind, record)

    def delete_all(self, kind: Kind[R], records: Sequence[R]) -> None:
        for record in records:
            self._check_permission(kind, record, None)
            kind.check_deletion(self, record)
        self._delete(kind, sorted(records, key=lambda each: -getattr(each, "position", each.id)))
        if kind.ordered:
            ordering.close_gaps(kind, records)

    def derive(self, results: Iterable[tuple[Record, Mapping[str, Any]]], *, derived: bool = True) -> None:
        """Stores values that are already clean, in bulk, with no check of permission."""
        pending: dict[tuple[type[Record], tuple[str, ...]], list[Record]] = defaultdict(list)
        for record, values in results:
            after = {name: value for name, value in values.items() if differ(getattr(record, name), value)}
            if not after:
                continue
            before = {name: getattr(record, name) for name in after}
            for name, value in after.items():
                setattr(record, name, value)
            record.version += not derived
            pending[type(record), tuple(after) if derived else (*after, "version")].append(record)
            self._log(kind_of(type(record)), record, Change.Action.UPDATE, before, after, derived=derived)
        for (_model, names), records in pending.items():
            update_all(records, names)

    def settle(self) -> None:
        """Recalculates whatever depends on the changes so far."""
        for _pass in range(_MOST_PASSES):
            fresh = self.changes[self._settled :]
            if not fresh:
                return
            self._settled = len(self.changes)
            self._creations.close()
            for recalculate in RECALCULATIONS:
                recalculate(self, fresh)
        raise Refused(_("These figures depend on each other in a loop."))

    @contextmanager
    def buffered(self) -> Iterator[None]:
        """Many creations and updates, to be written in bulk. An error must undo the whole block."""
        if isinstance(self.tables, Buffer):
            yield
            return
        self.tables = buffer = Buffer(self.study, self._creations.close)
        try:
            with connection.execute_wrapper(buffer), collector_paused():
                yield
                buffer.finish()
        finally:
            self.tables = Tables(self.study)
            self._creations.close()

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """A part of an edit that may be refused while the rest goes on. Not inside `buffered`."""
        self.settle()
        count = len(self.changes)
        try:
            with transaction.atomic():
                yield
                self.settle()
        except Refused:
            del self.changes[count:]
            self._settled = count
            self.study.refresh_from_db()
            vars(self.study).pop("risk_matrix", None)
            raise

    def finish(self) -> None:
        self.settle()
        if not self.changes and self.edit.receipt is None:
            return
        by_hand = [change for change in self.changes if not change.derived]
        self.edit.revertible = bool(by_hand) and not self.edit.is_repair and all(map(_is_revertible, by_hand))
        insert_one(self.edit)
        if not self.changes:
            return
        for sequence, change in enumerate(self.changes, self.study.sequence + 1):
            change.place(sequence, self.edit)
        self.study.sequence, self.study.changed = self.changes[-1].sequence, self.edit.time
        update_all([self.study], ["sequence", "changed"])
        insert_all(self.changes)
        announce_changes(self.changes)

    def _check_permission(self, kind: Kind[R], record: R, fields: Collection[str] | None) -> None:
        if not kind.allows(self, record, fields):
            raise Forbidden

    def _clean(
        self, kind: Kind[R], record: R, values: Mapping[str, Any], required: Iterable[str] = ()
    ) -> Values:
        cleaned = {}
        errors: dict[str, Any] = {name: _("This is required.") for name in required if name not in values}
        errors |= unknown_fields(values, kind.writable)
        for name, value in values.items():
            try:
                if name not in kind.writable:
                    continue
                cleaned[name] = kind.clean(self, record, name, value)
                if isinstance(kind.fields[name], models.JSONField):
                    check_json(cleaned[name])
            except ValidationError as error:
                errors[name] = error.messages
            except Invalid as error:
                errors[name] = error.errors
        if errors:
            raise Invalid(errors)
        return cleaned

    def _store(self, kind: Kind[R], record: R, cleaned: Values, kept: Values | None = None) -> None:
        self.touches += 1
        before = kind.values(record)
        links = {name: cleaned.pop(name) for name in kind.links if name in cleaned}
        moves = kind.ordered and ("position" in cleaned or kind.parent in cleaned)
        position = cleaned.pop("position", None)
        if moves:
            self.tables.leave_place(kind, record)
        _assign(kind, record, cleaned)
        reparented = kind.parent is not None and kind.read(record, kind.parent) != before[kind.parent]
        if moves:
            wanted = position if reparented or position is not None else before["position"]
            self.tables.take_place(kind, record, wanted)
        # Before, for the checks to see, and after, so that nothing is signed again.
        vars(record).update(kept or {})
        kind.prepare(self, record, [name for name in cleaned if kind.read(record, name) != before[name]])
        vars(record).update(kept or {})

        now = kind.values(record).items()
        after = {name: new for name, new in now if new is not before[name] and differ(new, before[name])}
        if reparented and kind.ordered:
            after["position"] = kind.read(record, "position")
        columns = [*after, "version", *(["folded"] if kind.searched else [])]
        cited = {}
        for name, targets in links.items():
            old, new = self.tables.linked(kind, name, record), [target.id for target in targets]
            if old != new:
                before[name], after[name] = old, new
                self.tables.link(kind, name, record, new, replaces=bool(old))
                differing = self.referenced(kind.links[name], sorted(set(old) ^ set(new)))
                cited[name] = kind.links[name].snapshots(differing)
        if after and self._creations.amend(kind, record, after, cited):
            self.tables.update(kind, record, columns)
        elif after:
            record.version += 1
            self.tables.update(kind, record, columns)
            before = {name: before[name] for name in after}
            self._log(kind, record, Change.Action.UPDATE, before, after, cited=cited or None)

    def _delete_alone(self, kind: Kind[Any], record: Any) -> None:
        self._delete(kind, [record])
        if kind.ordered:
            ordering.leave_place(kind, record)

    def _delete(self, kind: Kind[Any], records: Sequence[Record]) -> None:
        """Dependents go first, last sibling first, so that undo can put everything back in reverse."""
        self.touches += 1
        for batch in batches(records):
            ids, count = [record.id for record in batch], len(self.changes)
            for other, name in dependents_of(kind):
                self._release(other, name, ids)
            # One of them may have referred to another, and just lost that reference.
            released = {c.record_id: c.record for c in self.changes[count:] if c.kind == kind.name}
            batch = [released.get(record.id, record) for record in batch]
            for record, snapshot in zip(batch, kind.snapshots(batch), strict=True):
                before = {name: snapshot[name] for name in kind.fields}
                self._log(kind, record, Change.Action.DELETE, before, None)
            delete_released(kind, ids)

    def _release(self, kind: Kind[Any], name: str, ids: list[int]) -> None:
        """Deals with the records of `kind` whose field `name` points at one of `ids`."""
        pointing = kind.objects.filter(**{f"{name}__in": ids}).distinct()
        dependents = list(pointing.order_by("-position" if kind.ordered else "-id"))
        rule = kind.fields[name].remote_field.on_delete
        if rule is models.CASCADE and (name == kind.parent or not kind.ordered):
            self._delete(kind, dependents)
            return
        for record in dependents:
            if name in kind.links:
                left = [each for each in self.tables.linked(kind, name, record) if each not in ids]
                self._store(kind, record, {name: self.referenced(kind.links[name], left)})
            elif rule is models.CASCADE:
                self._delete_alone(kind, record)
            elif rule is models.SET_NULL:
                self._store(kind, record, {name: None})
            else:
                raise Refused(_("It cannot be deleted while “%(name)s” uses it.") % {"name": record})

    def _log(
        self,
        kind: Kind[Any],
        record: Record,
        action: str,
        before: Values | None,
        after: Values | None,
        **more: Any,
    ) -> None:
        change = Change.of(record, kind.name, self.study.id, action, before, after, **more)
        if self.study.closed and not (
            change.derived or self.imports or self.edit.is_repair or kind.allows_when_closed(change)
        ):
            raise Closed
        self.changes.append(change)


def _is_reference(value: Any) -> bool:
    if isinstance(value, str):
        return KEY.fullmatch(value) is not None
    return type(value) is int and 0 < value <= LARGEST_ID


def _is_revertible(change: Change) -> bool:
    creates_study = change.kind == "study" and change.action == Change.Action.CREATE
    kind = kind_of(type(change.record))
    return kind.content and kind.undoable and not creates_study


@cache
def _required(kind: Kind[Any]) -> list[str]:
    return [name for name in kind.inputs if not (kind.fields[name].blank or kind.fields[name].has_default())]


def _assign(kind: Kind[Any], record: Any, cleaned: Values) -> None:
    for name, value in cleaned.items():
        if name == kind.parent and kind.ordered:
            # As Django would, without its checks of what has been cleaned.
            vars(record)[f"{name}_id"], record._state.fields_cache[name] = value.id, value
        else:
            setattr(record, name, value)
    if kind.searched and (record._state.adding or not cleaned.keys().isdisjoint(kind.searched)):
        record.folded = kind.folded(record)
