"""Undo and redo of one's own edits. Each is a new edit in the log, which reverses an earlier one."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from hazop.methods.patches import put, value_at
from hazop.models import Change, Edit, Record
from hazop.services.errors import Conflict, Invalid, Refused
from hazop.services.kinds import KINDS, Kind, kind_of
from hazop.services.writer import Writer

# What to do when someone has since changed the same thing.
REFUSE, OVERWRITE, SKIP = ON_CONFLICT = ("refuse", "overwrite", "skip")


class NothingToRevert(Refused):
    code = "nothing"


def undo(writer: Writer, on_conflict: str = REFUSE) -> None:
    edit = _own_edits(writer).exclude(purpose=Edit.Purpose.UNDO).first()
    if edit is None:
        raise NothingToRevert(_("There is nothing of yours to undo."))
    _revert(writer, edit, on_conflict)
    writer.edit.purpose = Edit.Purpose.UNDO


def redo(writer: Writer, on_conflict: str = REFUSE) -> None:
    edit = _own_edits(writer).filter(purpose=Edit.Purpose.UNDO).first()
    later = Edit.objects.filter(study=writer.study, user=writer.user, purpose=Edit.Purpose.DO)
    if edit is None or later.filter(id__gt=edit.id, changes__isnull=False).exists():
        raise NothingToRevert(_("There is nothing to redo."))
    _revert(writer, edit, on_conflict)
    writer.edit.purpose = Edit.Purpose.REDO


def _own_edits(writer: Writer) -> QuerySet[Edit]:
    return Edit.objects.filter(study=writer.study, user=writer.user, revertible=True).order_by("-id")


def _revert(writer: Writer, edit: Edit, on_conflict: str) -> None:
    Edit.objects.filter(pk=edit.pk).update(revertible=False)
    if on_conflict == SKIP:
        return
    writer.reverses = True
    changes = list(edit.changes.filter(derived=False).order_by("-sequence"))
    # The matrix comes back first, or the rows' old levels would have no place in it.
    changes.sort(key=lambda change: change.kind != "study")
    try:
        for change in changes:
            _REVERSALS[change.action](writer, KINDS[change.kind], change, on_conflict == OVERWRITE)
        writer.settle()
    except Invalid as error:
        message = _("The study has changed since, and this can no longer be reversed. %(reason)s")
        raise Conflict(message % {"reason": error}, can_overwrite=False) from None


def _remove(writer: Writer, kind: Kind[Any], change: Change, overwrite: bool) -> None:
    record = writer.find(kind, change.record_id)
    if record is None:
        return
    count = len(writer.changes)
    writer.delete(record)
    *dependents, deletion = writer.changes[count:]
    if overwrite:
        return
    if dependents:
        raise _conflict(dependents[0].record, change)
    if any(kind.input_differences(change.after, deletion.before)):
        raise _conflict(record, change)


def _restore(writer: Writer, kind: Kind[Any], change: Change, overwrite: bool) -> None:
    if writer.find(kind, change.record_id):
        return
    before = {name: value for name, value in change.before.items() if name in kind.fields}
    for name, target in kind.links.items():
        before[name] = _still_there(writer, target, before.get(name, []), overwrite)
    kept = {kind.fields[name].attname: before.pop(name) for name in kind.results if name in before}
    kept = {name: kind.model._meta.get_field(name).to_python(value) for name, value in kept.items()}
    writer.create(
        kind.model, before, change.key, kept | {"id": change.record_id, "version": change.version + 1}
    )


def _put_back(writer: Writer, kind: Kind[Any], change: Change, overwrite: bool) -> None:
    record = writer.find(kind, change.record_id)
    if record is None:
        raise Conflict(_("Someone has since deleted what you changed."), can_overwrite=False)
    now = kind.snapshots([record])[0]
    values: dict[str, Any] = {"position": change.before["position"]} if "position" in change.before else {}
    for path, old, new in kind.input_differences(change.before, change.after):
        current = value_at(now, path)
        if path[0] in kind.links and current != new:
            # Links merge: take back only those that this change added or removed.
            back = _still_there(writer, kind.links[path[0]], [e for e in old if e not in new], overwrite)
            old = [each for each in current if each in old or each not in new] + back
        elif current not in (new, old) and not overwrite:
            raise _conflict(record, change)
        put(values, path, old)
    writer.update(record, values)


def _still_there(writer: Writer, kind: Kind[Any], ids: list[int], overwrite: bool) -> list[int]:
    present = [each for each in ids if writer.find(kind, each)]
    if present != ids and not overwrite:
        message = _("A %(kind)s that was linked here has since been deleted.")
        raise Conflict(message % {"kind": kind.model._meta.verbose_name}, can_overwrite=True)
    return present


def _conflict(record: Record, change: Change) -> Conflict:
    name = kind_of(type(record)).name
    history = Change.objects.filter(study=change.study_id, kind=name, record_id=record.id, derived=False)
    latest = history.select_related("edit__user").order_by("-sequence").first() or change
    message = _("%(user)s has since changed the %(kind)s “%(text)s”.") % {
        "user": latest.edit.user.display_name,
        "kind": record._meta.verbose_name,
        "text": str(record)[:200],
    }
    return Conflict(message, can_overwrite=True)


_REVERSALS = {"create": _remove, "update": _put_back, "delete": _restore}
