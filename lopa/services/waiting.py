"""Inputs that a page sent and the server refused. Until each is corrected or discarded, the value that is
stored is known not to be the one meant, so nothing passes on it.

The API's refusals do not wait: its caller has the answer, and no cell goes on showing the text.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from hazop.methods.patches import differences
from hazop.models import Change, Role, Study, has_role
from hazop.services.access import require_editor
from hazop.services.bulk import Prepared
from hazop.services.errors import Invalid, Refused
from hazop.services.kinds import KINDS, Kind, Values
from hazop.services.steps import Step
from hazop.services.writer import Writer
from lopa.models import WaitingInputs

# Fields that no figure rests on.
_WORDS = frozenset(
    {"text", "name", "notes", "description", "position", "group", "extra", "justification", "justifications"}
    | {"initiating_justification", "pfd_justification", "trip_point", "safe_state", "response_time"}
    | {"specification", "spurious_limit", "in_service_since", "installed_on", "agreed_target", "origin"}
)
_WATCHED = frozenset(
    {"row", "safeguard", "lopa_scenario", "lopa_factor", "human_task", "event_tree", "recommendation"}
    | {"safety_function", "voting_group", "device", "device_type"}
)
_SEVERITY = ("severity", "quantities")
_LONGEST, _MOST_A_STEP = 100, 20
_STORED = Prepared(lambda study: WaitingInputs.objects.filter(study=study).values("inputs"), 1)


class WaitingInputsKind(Kind[WaitingInputs]):
    name = "waiting_inputs"
    model = WaitingInputs
    inputs = ()
    results = ("inputs",)
    content = False

    def allows(self, writer: Writer, record: WaitingInputs, fields: Any) -> bool:
        return False


def refused_inputs(study: Study | int) -> list[Values]:
    """Each is {kind, key, path, typed, user}."""
    found = WaitingInputs.objects.filter(study=study).values_list("inputs", flat=True)
    return [each for inputs in found for each in inputs]


def waiting_inputs(study: Study | int) -> set[tuple[str, str]]:
    """The kind and key of each record that has one."""
    return {(each["kind"], each["key"]) for each in refused_inputs(study)}


def after_step(step: Step, refusal: Refused | None) -> None:
    writer = step.writer
    if refusal is None and vars(writer).get("may_have_waiting") is False:
        return
    sent = list(_inputs(step)) if step.sent.get("op") in ("update", "create") else []
    if not sent:
        return
    if refusal is None:
        _replace(writer, sent)
        return
    may_write = has_role(writer.role, Role.EDITOR) and not writer.study.closed
    if isinstance(refusal, Invalid) and may_write and writer.find(KINDS[sent[0]["kind"]], sent[0]["key"]):
        _replace(writer, sent, sent)


def discard_refused(step: Step) -> None:
    """With no `values`, everything that waits on the record."""
    require_editor(step.writer)
    whole: Values = {"kind": step.sent.get("kind"), "key": step.sent.get("key"), "path": []}
    _replace(step.writer, list(_inputs(step)) if step.values else [whole])


def discard_all(writer: Writer) -> None:
    require_editor(writer)
    _replace(writer, refused_inputs(writer.study))


def forget_overwritten(writer: Writer, changes: Sequence[Change]) -> None:
    """A value that arrives by any way, such as the API or an undo, ends the wait."""
    written = [
        {"kind": change.kind, "key": change.key, "path": list(path)}
        for change in changes
        if change.kind in _WATCHED and not change.derived and change.action != "create"
        for path in _paths(change)
    ]
    if written:
        _replace(writer, written)


def _paths(change: Change) -> list[tuple[str, ...]]:
    if change.after is None:
        return [()]
    return [
        each.path for each in differences(change.before, change.after) if _matters(change.kind, each.path)
    ]


def _inputs(step: Step) -> Iterator[Values]:
    kind, key, values = (step.sent.get(name) for name in ("kind", "key", "values"))
    if not (isinstance(kind, str) and kind in _WATCHED and isinstance(key, str) and isinstance(values, dict)):
        return
    leaves = list(_leaves(values))[:_MOST_A_STEP]
    parent = KINDS[kind].parent
    if parent and parent in values and kind in ("lopa_factor", "voting_group"):
        # A record that could not be made waits on the one that it was to join.
        typed = ", ".join(str(value) for path, value in leaves if value and path[0] not in (parent, "role"))
        kind, key, leaves = KINDS[kind].references[parent].name, values[parent], [((kind,), typed)]
    elif step.sent.get("op") == "create":
        return
    for path, value in leaves:
        if _matters(kind, path):
            told = {"typed": str(value or "")[:_LONGEST], "user": step.writer.user.display_name}
            yield {"kind": kind, "key": key, "path": [part[:_LONGEST] for part in path]} | told


def _leaves(value: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Any]]:
    if isinstance(value, dict) and len(path) < 4:
        for name, inner in value.items():
            yield from _leaves(inner, (*path, name))
    else:
        yield path, value


def _matters(kind: str, path: Sequence[str]) -> bool:
    if kind == "recommendation":
        return path[0].startswith("proposed_")
    if kind != "row":
        words = path[0] in _WORDS or (path[0] == "action" and kind != "human_task")
        return not words and path[-1] not in ("name", "source")
    if path[0] != "ratings" or len(path) < 3:
        return False
    return path[1] in ("before", "current") and path[2] in (*_SEVERITY, "frequency")


def _replace(writer: Writer, ended: Sequence[Values], added: Iterable[Values] = ()) -> None:
    added, state = list(added), vars(writer)
    # Nearly every save asks, and nearly no study has any.
    if added or "may_have_waiting" not in state:
        state["may_have_waiting"] = bool(added) or any(
            each != "[]" for (each,) in _STORED.rows(writer.study.id)
        )
    if not state["may_have_waiting"]:
        return
    record, _made = WaitingInputs.objects.get_or_create(study=writer.study)
    left = [each for each in record.inputs if not any(_is_about(each, other) for other in ended)]
    writer.derive([(record, {"inputs": [*left, *added]})])


def _is_about(one: Values, other: Values) -> bool:
    same_record = (one["kind"], one["key"]) == (other["kind"], other["key"])
    # A tree's branches are checked together, and a probability may be typed as hours.
    whole = one["path"][:1] == other["path"][:1] == ["branches"] or one["kind"] == "lopa_factor"
    return same_record and (whole or all(a == b for a, b in zip(one["path"], other["path"], strict=False)))
