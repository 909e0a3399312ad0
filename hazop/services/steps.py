"""The edits that pages send. Each is a list of steps, and each step succeeds or is refused by itself.

A step names records by key, so a browser can go on editing a record that the server has not seen yet.
"""

from collections import defaultdict
from collections.abc import Callable
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from accounts.models import User
from hazop.models import Cause, Deviation, Edit, Node, Row
from hazop.services import citations, undo
from hazop.services.cleaning import KEY
from hazop.services.conflicts import refuse_unseen, refuse_unseen_rewording
from hazop.services.copies import duplicate
from hazop.services.errors import Conflict, Invalid, Refused
from hazop.services.folding import folded
from hazop.services.history import describe
from hazop.services.kinds import KINDS, Kind, Values
from hazop.services.matrices import change_matrix
from hazop.services.receipts import receipt_for, stored_answer
from hazop.services.writer import Writer, writing


class Elsewhere(Conflict):
    """What an undo would reverse may be out of its author's sight."""

    code = "elsewhere"


class Step:
    __slots__ = ("as_sent", "seen", "sent", "writer")

    def __init__(self, writer: Writer, sent: Values, seen: int) -> None:
        self.writer = writer
        # `sent` takes the study's own keys, which are gone again if an attempt is rolled back.
        self.sent = self.as_sent = sent
        # The last change that the sender knew of when they began to type.
        self.seen = seen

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


_FEWEST_TOGETHER = 12

# An operation may return more to put in its step's result.
OPERATIONS: dict[str, Callable[[Step], Values | None]] = {}
# Called after every step, with its refusal if it had one. What they write stays even then.
AFTER_STEP: list[Callable[[Step, Refused | None], None]] = []


def apply_edit(
    user: User, study_id: int, client: str, edit: Values, aliases: dict[str, str] | None = None
) -> tuple[list[Values], Writer]:
    """The result of each step. An edit that was applied before gets the same results again.

    `aliases` carries over from one edit to the next: the study's own key for each that a browser made up.
    """
    aliases = {} if aliases is None else aliases
    with writing(user, study_id, client=client, page=edit.get("page", "")) as writer:
        receipt = receipt_for(str(study_id), edit["id"])
        results = stored_answer(user, receipt)
        if results is None:
            results = _apply_all([Step(writer, sent, edit["seen"]) for sent in edit["steps"]], aliases)
            writer.edit.receipt, writer.edit.answer = receipt, results
    for result in results:
        aliases.update(result.get("aliases", {}))
    return results, writer


def _apply_all(steps: list[Step], aliases: dict[str, str]) -> list[Values]:
    results = []
    for is_simple, group in groupby(steps, _is_simple):
        run = list(group)
        outcomes = _attempt_together(run, aliases) if is_simple else (_attempt(each, aliases) for each in run)
        results += [_result(step, outcome) for step, outcome in zip(run, outcomes, strict=True)]
    return results


def _result(step: Step, outcome: Values | Refused) -> Values:
    refusal = outcome if isinstance(outcome, Refused) else None
    for follow in AFTER_STEP:
        try:
            follow(step, refusal)
        except Refused:
            continue
    if isinstance(outcome, Refused):
        return {"status": outcome.code, "message": str(outcome), "details": outcome.details()}
    return {"status": "ok"} | outcome


def _is_simple(step: Step) -> bool:
    """Typing in the worksheet, whose results can wait until the whole of a paste is in."""
    kind = KINDS.get(str(step.sent.get("kind")))
    return step.sent.get("op") in ("create", "update", "cite", "uncite") and bool(kind and kind.searched)


def _attempt_together(steps: list[Step], aliases: dict[str, str]) -> list[Values | Refused]:
    """To the same end as one by one. A refusal that must take something back is found by halving."""
    if len(steps) < _FEWEST_TOGETHER:
        return [_attempt(step, aliases) for step in steps]
    writer, learnt = steps[0].writer, dict(aliases)
    try:
        with writer.attempt():
            count = len(writer.changes)
            with writer.buffered():
                _look_up(steps)
                outcomes = _carry_out_all(steps, learnt)
            refuse_unseen(writer, steps[0].seen, writer.changes[count:])
    except Refused:
        half = len(steps) // 2
        return _attempt_together(steps[:half], aliases) + _attempt_together(steps[half:], aliases)
    aliases.update(learnt)
    return outcomes


def _carry_out_all(steps: list[Step], aliases: dict[str, str]) -> list[Values | Refused]:
    sent = [step.as_sent for step in steps]
    outcomes: dict[int, Values | Refused] = {}
    for at, step in enumerate(steps):
        if sent[at]["op"] == "create":
            whole, taken = folded(sent, at)
            # If it is refused, each step finds out for itself.
            if taken and _outcome(Step(step.writer, whole, step.seen), aliases) == {}:
                outcomes |= {each: {} for each in (at, *taken)}
        if at not in outcomes:
            outcomes[at] = _outcome(step, aliases)
    return [outcomes[at] for at in range(len(steps))]


def _outcome(step: Step, aliases: dict[str, str]) -> Values | Refused:
    """Raises a refusal that has left something to take back."""
    touches = step.writer.touches
    try:
        result = _carry_out(step, aliases)
    except Refused as refusal:
        if step.writer.touches != touches:
            raise
        return refusal
    aliases.update(result.get("aliases", ()))
    return result


def _look_up(steps: list[Step]) -> None:
    """Every record that the steps name, in one query for each kind."""
    keys: dict[Kind[Any], list[Any]] = defaultdict(list)
    for step in steps:
        sent = step.sent
        kind = KINDS[sent["kind"]]
        keys[kind] += (sent.get("key"), sent.get("after"))
        if "field" in sent and (target := kind.links.get(str(sent["field"]))):
            keys[target] += (sent.get("target"), sent.get("replaces"))
    for kind, named in keys.items():
        steps[0].writer.tables.find(
            kind, [*filter(KEY.fullmatch, {key for key in named if isinstance(key, str)})]
        )


def _attempt(step: Step, aliases: dict[str, str]) -> Values | Refused:
    writer = step.writer
    try:
        with writer.attempt():
            count = len(writer.changes)
            result = _carry_out(step, aliases)
            # An undo has its own, stricter checks.
            if not writer.reverses:
                refuse_unseen(writer, step.seen, writer.changes[count:])
    except Refused as refusal:
        return refusal
    finally:
        writer.reverses, writer.reversed_edit = False, None
    aliases.update(result.get("aliases", ()))
    return result


def _carry_out(step: Step, aliases: dict[str, str]) -> Values:
    operation = OPERATIONS.get(str(step.sent.get("op")))
    if operation is None:
        raise Invalid({"op": _("There is no such operation.")})
    step.sent = _with_known_keys(step.as_sent, aliases) if aliases else step.as_sent
    return operation(step) or {}


def _with_known_keys(sent: Values, aliases: dict[str, str]) -> Values:
    def known(key: Any) -> Any:
        return aliases.get(key, key) if isinstance(key, str) else key

    sent = sent.copy()
    for name in ("key", "target", "replaces"):
        if name in sent:
            sent[name] = known(sent[name])
    # No text is ever a made-up key, so whatever matches one is a reference.
    if isinstance(values := sent.get("values"), dict):
        sent["values"] = {
            name: [*map(known, v)] if isinstance(v, list) else known(v) for name, v in values.items()
        }
    return sent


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
    if record is writer.study:
        change_matrix(writer, step.values, step.sent.get("moves"))
    else:
        writer.update(record, _placed(step, record))


def _delete(step: Step) -> None:
    if record := step.writer.find(step.kind, step.sent.get("key")):
        step.writer.delete(record)


def _duplicate(step: Step) -> None:
    if step.kind.model not in (Node, Deviation, Cause, Row):
        raise Invalid({"kind": _("There is no such operation.")})
    duplicate(step.writer, step.record(), step.values, step.sent.get("target"))


def _cite(step: Step) -> Values:
    sent, record = step.sent, step.record()
    key = sent.get("target")
    _check_entry(step, record, sent.get("replaces"))
    target = citations.cite(
        step.writer,
        record,
        sent.get("field"),
        key,
        sent.get("text"),
        sent.get("replaces"),
        keep=sent.get("keep") is True,
    )
    # The study already had this text under another key.
    return {"aliases": {key: target.key}} if isinstance(key, str) and target.key != key else {}


def _uncite(step: Step) -> None:
    sent, record = step.sent, step.record()
    _check_entry(step, record, sent.get("target"))
    citations.uncite(
        step.writer, record, sent.get("field"), sent.get("target"), keep=sent.get("keep") is True
    )


def _check_entry(step: Step, record: Any, key: Any) -> None:
    kind = citations.target_kind(record, step.sent.get("field"))
    if step.seen < step.writer.study.sequence and (entry := step.writer.find(kind, key)):
        refuse_unseen_rewording(step.writer, step.seen, kind.name, entry.id, getattr(entry, "text", ""))


def _reverse(step: Step) -> Values:
    """`expected` is the edit that its author was asked about. One from another page needs it."""
    writer, sent = step.writer, step.sent
    if sent["op"] == "undo" and _changed_nothing(writer, sent.get("edit")):
        return {"records": []}
    edit = undo.next_to_undo(writer) if sent["op"] == "undo" else undo.next_to_redo(writer)
    said, records = describe(writer.study, edit)
    facts = {"said": said, "records": records, "expected": edit.id}
    if sent.get("expected", edit.id) != edit.id:
        raise Refused(_("You have made another edit since. Nothing was reversed."))
    if "expected" not in sent and writer.edit.page not in ("", edit.page):
        raise Elsewhere(_("That edit was not made on this page."), **facts)
    try:
        undo.reverse(writer, edit, str(sent.get("on_conflict", undo.REFUSE)))
    except Conflict as conflict:
        conflict.facts |= facts
        raise
    by_hand = [change for change in writer.changes if not change.derived]
    return {"said": said, "records": [[change.kind, change.key] for change in by_hand[:10]]}


def _changed_nothing(writer: Writer, edit_id: Any) -> bool:
    """Undoing an edit that was refused must not reach the one before it."""
    receipt = receipt_for(str(writer.study.id), str(edit_id))
    return Edit.objects.filter(user=writer.user, receipt=receipt).exclude(changes__derived=False).exists()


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
