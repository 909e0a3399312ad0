"""The edits that pages send. Each is a list of steps, and each step succeeds or is refused by itself.

A step names records by key, so a browser can go on editing a record that the server has not seen yet.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from accounts.models import User
from hazop.models import Cause, Change, Deviation, Edit, Node, Row
from hazop.services import citations, undo
from hazop.services.copies import duplicate
from hazop.services.errors import Conflict, Invalid, Refused
from hazop.services.kinds import KINDS, Kind, Values
from hazop.services.matrices import change_matrix
from hazop.services.receipts import receipt_for, stored_answer
from hazop.services.writer import Writer, writing


@dataclass
class Step:
    writer: Writer
    sent: Values
    # The last change that the sender knew of when they began to type.
    seen: int

    @property
    def kind(self) -> Kind[Any]:
        name = self.sent.get("kind")
        if not isinstance(name, str) or name not in KINDS:
            raise Invalid({"kind": _("There is no such kind of record.")})
        return KINDS[name]

    @property
    def values(self) -> Values:
        values = self.sent.get("values", {})
        if not isinstance(values, dict):
            raise Invalid({"values": _("This must be an object.")})
        return values

    def record(self) -> Any:
        return self.writer.get(self.kind, self.sent.get("key"))


# An operation may return more to put in its step's result.
OPERATIONS: dict[str, Callable[[Step], Values | None]] = {}


def apply_edit(user: User, study_id: int, client: str, edit: Values) -> tuple[list[Values], Writer]:
    """The result of each step. An edit that was applied before gets the same results again."""
    with writing(user, study_id, client=client) as writer:
        receipt = receipt_for(str(study_id), edit["id"])
        results = stored_answer(user, receipt)
        if results is None:
            aliases: dict[str, str] = {}
            results = [_apply(Step(writer, sent, edit["seen"]), aliases) for sent in edit["steps"]]
            writer.edit.receipt, writer.edit.answer = receipt, results
    return results, writer


def _apply(step: Step, aliases: dict[str, str]) -> Values:
    for name in ("key", "target", "replaces"):
        if isinstance(step.sent.get(name), str):
            step.sent[name] = aliases.get(step.sent[name], step.sent[name])
    try:
        with step.writer.attempt():
            operation = OPERATIONS.get(str(step.sent.get("op")))
            if operation is None:
                raise Invalid({"op": _("There is no such operation.")})
            result = operation(step) or {}
    except Refused as refusal:
        return {"status": refusal.code, "message": str(refusal), "details": refusal.details()}
    aliases.update(result.get("aliases", {}))
    return {"status": "ok"} | result


def _placed(step: Step, record: Any = None) -> Values:
    """The step's values, with `after` (a sibling's key, or null for the top) turned into a position."""
    kind = step.kind
    if "after" not in step.sent or not kind.ordered:
        return step.values
    if step.sent["after"] is None:
        return step.values | {"position": 1}
    anchor = step.writer.find(kind, step.sent["after"])
    if anchor is None:
        return step.values
    beside = record and (
        kind.parent is None or kind.read(anchor, kind.parent) == kind.read(record, kind.parent)
    )
    moves_down = beside and record.position <= anchor.position
    return step.values | {"position": anchor.position + (not moves_down)}


def _create(step: Step) -> None:
    if step.kind.name == "study":
        raise Invalid({"kind": _("There is no such operation.")})
    step.writer.create(step.kind.model, _placed(step), step.sent.get("key"))


def _update(step: Step) -> None:
    writer, record = step.writer, step.record()
    count = len(writer.changes)
    if record is writer.study:
        change_matrix(writer, step.values, step.sent.get("moves"))
    else:
        writer.update(record, _placed(step, record))
    if step.seen < writer.study.sequence and len(writer.changes) > count:
        _refuse_to_overwrite(step, writer.changes[count])


def _refuse_to_overwrite(step: Step, mine: Change) -> None:
    kind = KINDS[mine.kind]
    replaced = {each.path: each.old for each in kind.input_differences(mine.before, mine.after)}
    unseen = (
        Change.objects.filter(kind=mine.kind, record_id=mine.record_id, sequence__gt=step.seen)
        .filter(action=Change.Action.UPDATE, derived=False)
        .exclude(edit__client=step.writer.edit.client)
    )
    for theirs in unseen.select_related("edit__user").order_by("-sequence"):
        for path, _old, new in kind.input_differences(theirs.before, theirs.after):
            if path in replaced and replaced[path] == new:
                user = theirs.edit.user.display_name
                message = _("%(user)s changed this while you were editing it.") % {"user": user}
                raise Conflict(message, user=user, theirs=new)


def _delete(step: Step) -> None:
    if record := step.writer.find(step.kind, step.sent.get("key")):
        step.writer.delete(record)


def _duplicate(step: Step) -> None:
    if step.kind.model not in (Node, Deviation, Cause, Row):
        raise Invalid({"kind": _("There is no such operation.")})
    duplicate(step.writer, step.record(), step.values, step.sent.get("target"))


def _cite(step: Step) -> Values:
    sent = step.sent
    key = sent.get("target")
    target = citations.cite(
        step.writer, step.record(), sent.get("field"), key, sent.get("text"), sent.get("replaces")
    )
    # The study already had this text under another key.
    return {"aliases": {key: target.key}} if isinstance(key, str) and target.key != key else {}


def _uncite(step: Step) -> None:
    citations.uncite(step.writer, step.record(), step.sent.get("field"), step.sent.get("target"))


def _reverse(step: Step) -> Values:
    if step.sent["op"] == "undo" and _changed_nothing(step.writer, step.sent.get("edit")):
        return {"records": []}
    reverse = undo.undo if step.sent["op"] == "undo" else undo.redo
    reverse(step.writer, str(step.sent.get("on_conflict", undo.REFUSE)))
    by_hand = [change for change in step.writer.changes if not change.derived]
    return {"records": [[change.kind, change.key] for change in by_hand[:10]]}


def _changed_nothing(writer: Writer, edit_id: Any) -> bool:
    """Undoing an edit that was refused must not reach the one before it."""
    receipt = receipt_for(str(writer.study.id), str(edit_id))
    return Edit.objects.filter(user=writer.user, receipt=receipt, changes=None).exists()


BASIC_OPERATIONS: dict[str, Callable[[Step], Values | None]] = {
    "create": _create,
    "update": _update,
    "delete": _delete,
    "duplicate": _duplicate,
    "cite": _cite,
    "uncite": _uncite,
    "undo": _reverse,
    "redo": _reverse,
}
