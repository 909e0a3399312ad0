"""Undo and redo of one's own edits. Each is a new edit in the log, which reverses an earlier one."""

from collections.abc import Collection
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from hazop.methods.patches import Path, put, value_at
from hazop.models import Change, Edit, Record
from hazop.services.errors import Conflict, Invalid, Refused
from hazop.services.history import describe
from hazop.services.kinds import KINDS, Kind, Values, kind_of
from hazop.services.unseen import changed_cells, changes_since, recodes, recoding_since
from hazop.services.writer import Writer

# What to do when someone has since changed the same thing.
REFUSE, OVERWRITE, SKIP = ON_CONFLICT = ("refuse", "overwrite", "skip")
_FEWEST_IN_BULK = 20


class NothingToRevert(Refused):
    code = "nothing"


def undo(writer: Writer, on_conflict: str = REFUSE) -> str:
    """Returns what was undone, in words."""
    return _reverse_and_say(writer, next_to_undo(writer), on_conflict)


def redo(writer: Writer, on_conflict: str = REFUSE) -> str:
    return _reverse_and_say(writer, next_to_redo(writer), on_conflict)


def next_to_undo(writer: Writer) -> Edit:
    edit = _own_edits(writer).exclude(purpose=Edit.Purpose.UNDO).first()
    if edit is None:
        raise NothingToRevert(_("There is nothing of yours to undo."))
    return edit


def next_to_redo(writer: Writer) -> Edit:
    edit = _own_edits(writer).filter(purpose=Edit.Purpose.UNDO).first()
    later = Edit.objects.filter(study=writer.study, user=writer.user, purpose=Edit.Purpose.DO)
    if edit is None or later.filter(id__gt=edit.id, changes__derived=False).exists():
        raise NothingToRevert(_("There is nothing to redo."))
    return edit


def reverse(writer: Writer, edit: Edit, on_conflict: str) -> None:
    _revert(writer, edit, on_conflict)
    writer.edit.purpose = Edit.Purpose.REDO if edit.purpose == Edit.Purpose.UNDO else Edit.Purpose.UNDO


def _reverse_and_say(writer: Writer, edit: Edit, on_conflict: str) -> str:
    said, _records = describe(writer.study, edit)
    reverse(writer, edit, on_conflict)
    return said


def _own_edits(writer: Writer) -> QuerySet[Edit]:
    return Edit.objects.filter(study=writer.study, user=writer.user, revertible=True).order_by("-id")


def _revert(writer: Writer, edit: Edit, on_conflict: str) -> None:
    Edit.objects.filter(pk=edit.pk).update(revertible=False)
    if on_conflict == SKIP:
        return
    writer.reverses, writer.reversed_edit = True, edit
    changes = list(edit.changes.filter(derived=False).order_by("-sequence"))
    _check_levels(writer, changes, on_conflict == OVERWRITE)
    # The matrix comes back first, or the rows' old levels would have no place in it.
    changes.sort(key=lambda change: change.kind != "study")
    try:
        _reverse_all(writer, changes, on_conflict == OVERWRITE)
        writer.settle()
    except Invalid as error:
        message = _("The study has changed since, and this can no longer be reversed. %(reason)s")
        raise Conflict(message % {"reason": error}, can_overwrite=False) from None


def _reverse_all(writer: Writer, changes: list[Change], overwrite: bool) -> None:
    if len(changes) < _FEWEST_IN_BULK:
        for change in changes:
            _REVERSALS[change.action](writer, KINDS[change.kind], change, overwrite)
        return
    # Where nothing was deleted or moved, what was made can go last, and all at once.
    only_adds = not any(c.after is None or (c.before and "position" in c.after) for c in changes)
    made = [change for change in changes if only_adds and change.before is None]
    rest = [change for change in changes if not only_adds or change.before is not None]
    with writer.buffered():
        for name in {change.kind for change in rest} - {"study"}:
            named = [change for change in rest if change.kind == name]
            writer.tables.find(KINDS[name], [each for c in named for each in (c.record_id, c.key)])
        for change in rest:
            _REVERSALS[change.action](writer, KINDS[change.kind], change, overwrite)
    for kind in reversed(KINDS.values()):
        _remove_all(writer, kind, [change for change in made if change.kind == kind.name], overwrite)


def _check_levels(writer: Writer, changes: list[Change], overwrite: bool) -> None:
    """A code from before the matrix was recoded names another level after it, and the reverse."""
    last = changes[0].sequence
    if any(map(recodes, changes)):
        _refuse_if_rated_since(writer, last)
    rated = [each for each in changes if any(_coded(each, each.before).values())]
    if not rated or not (recoding := recoding_since(writer.study, last)):
        return
    can_overwrite = all(change.kind != "study" for change in changes)
    if not (overwrite and can_overwrite):
        message = _(
            "%(user)s has since changed the levels of the risk matrix, so the old ratings no longer apply."
        )
        raise Conflict(
            message % {"user": recoding.author},
            can_overwrite=can_overwrite,
            overwriting=_("Go on without the ratings"),
        )
    for change in rated:
        for side in filter(None, (change.before, change.after)):
            for name in _coded(change, side):
                del side[name]


def _coded(change: Change, side: Values | None) -> Values:
    return {name: side[name] for name in KINDS[change.kind].coded if side and name in side}


def _refuse_if_rated_since(writer: Writer, sequence: int) -> None:
    later = Change.objects.filter(study=writer.study, sequence__gt=sequence, derived=False)
    first: dict[tuple[str, int], Change] = {}
    for change in later.order_by("sequence"):
        if change.kind in KINDS and (_coded(change, change.after) or _coded(change, change.before)):
            first.setdefault((change.kind, change.record_id), change)
    for change in first.values():
        kind, then = KINDS[change.kind], _coded(change, change.before)
        now = _coded(change, kind.values(record)) if (record := writer.find(kind, change.record_id)) else {}
        if any(now.values()) and any(kind.input_differences(then, now)):
            message = _(
                "%(user)s has since rated “%(text)s” on the new levels, so the matrix cannot go back."
            )
            raise Conflict(
                message % {"user": change.edit.author, "text": str(record)[:200]}, can_overwrite=False
            )


def _remove(writer: Writer, kind: Kind[Any], change: Change, overwrite: bool) -> None:
    _remove_all(writer, kind, [change], overwrite)


def _remove_all(writer: Writer, kind: Kind[Any], creations: list[Change], overwrite: bool) -> None:
    made = {change.record_id: change for change in creations}
    records = list(writer.tables.find(kind, list(made)).values())
    if not records:
        return
    count = len(writer.changes)
    writer.delete_all(kind, records)
    for taken in () if overwrite else writer.changes[count:]:
        # What the product made by itself, such as a drawing's tags, is nobody's later work.
        if taken.derived:
            continue
        if taken.kind != kind.name or taken.record_id not in made:
            raise _conflict(writer, taken.record, creations[0], changed_cells(taken) if taken.after else ())
        creation = made[taken.record_id]
        if taken.after is None and (cells := list(kind.input_differences(creation.after, taken.before))):
            raise _conflict(writer, taken.record, creation, [each.path for each in cells])


def _restore(writer: Writer, kind: Kind[Any], change: Change, overwrite: bool) -> None:
    if writer.find(kind, change.record_id):
        return
    before = {name: value for name, value in change.before.items() if name in kind.fields}
    for name, target in kind.links.items():
        before[name] = _still_there(writer, target, before.get(name, []), overwrite)
    kept = _as_stored(kind, {name: before.pop(name) for name in kind.results if name in before})
    writer.create(
        kind.model, before, change.key, kept | {"id": change.record_id, "version": change.version + 1}
    )


def _put_back(writer: Writer, kind: Kind[Any], change: Change, overwrite: bool) -> None:
    record = writer.find(kind, change.record_id)
    if record is None:
        deletion = next(changes_since(writer.study, change.sequence, kind.name, [change.record_id]), change)
        message = _("%(user)s has since deleted what you changed.") % {"user": deletion.edit.author}
        raise Conflict(message, can_overwrite=False)
    now = writer.snapshot(kind, record)
    values: dict[str, Any] = {"position": change.before["position"]} if "position" in change.before else {}
    for path, old, new in kind.input_differences(change.before, change.after):
        current = value_at(now, path)
        if path[0] in kind.links and current != new:
            # Links merge: take back only those that this change added or removed.
            back = _still_there(writer, kind.links[path[0]], [e for e in old if e not in new], overwrite)
            old = [each for each in current if each in old or each not in new] + back
        elif current not in (new, old) and not overwrite:
            raise _conflict(writer, record, change, [path])
        put(values, path, old)
    signed = {name: change.before[name] for name in kind.recorded if name in change.before}
    # Someone may have signed it since, and left its inputs as they were.
    if not overwrite and (
        paths := [(name,) for name in signed if now[name] not in (change.after[name], signed[name])]
    ):
        raise _conflict(writer, record, change, paths)
    writer.update(record, values, _as_stored(kind, signed))


def _as_stored(kind: Kind[Any], results: Values) -> Values:
    return {kind.fields[name].attname: kind.fields[name].to_python(value) for name, value in results.items()}


def _still_there(writer: Writer, kind: Kind[Any], ids: list[int], overwrite: bool) -> list[int]:
    present = [each for each in ids if writer.find(kind, each)]
    if present != ids and not overwrite:
        message = _("A %(kind)s that was linked here has since been deleted.")
        raise Conflict(message % {"kind": kind.model._meta.verbose_name}, can_overwrite=True)
    return present


def _conflict(writer: Writer, record: Record, change: Change, paths: Collection[Path]) -> Conflict:
    """Names whoever last changed one of these cells, or else whoever made the record."""
    later = list(changes_since(writer.study, change.sequence, kind_of(type(record)).name, [record.id]))
    culprits = (
        each for each in later if any(value_at(each.before, p) != value_at(each.after, p) for p in paths)
    )
    latest = next(culprits, later[-1] if later else change)
    message = _("%(user)s has since changed the %(kind)s “%(text)s”.") % {
        "user": latest.edit.author,
        "kind": record._meta.verbose_name,
        "text": str(record)[:200],
    }
    return Conflict(message, can_overwrite=True)


_REVERSALS = {"create": _remove, "update": _put_back, "delete": _restore}
