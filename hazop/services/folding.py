"""A paste makes each record blank, and fills it cell by cell. To make it full is the same, and quicker."""

from collections.abc import Sequence

from hazop.services.kinds import Values

# Fields that are checked each by itself, and alike in a new record and an old one.
_CELLS = {
    "deviation": {"text", "notes"},
    "cause": {"text"},
    "row": {"consequence", "detection", "notes", "alarp", "extra", "ratings"},
}


def folded(steps: Sequence[Values], at: int) -> tuple[Values, list[int]]:
    """The creation at this place with the values of the updates that follow it, and the places of those."""
    creation, taken = steps[at], list[int]()
    kind, key, values = creation["kind"], creation.get("key"), creation.get("values")
    if kind not in _CELLS or key is None or not isinstance(values, dict):
        return creation, taken
    for later in range(at + 1, len(steps)):
        step = steps[later]
        if step["kind"] != kind or step.get("key") != key:
            break
        if step["op"] in ("cite", "uncite"):
            continue
        more = step.get("values")
        is_typed = step["op"] == "update" and "after" not in step and isinstance(more, dict)
        if not (is_typed and _CELLS[kind].issuperset(more) and (both := _joined(values, more))):  # type: ignore[arg-type]
            break
        values = both
        taken.append(later)
    return creation | {"values": values}, taken


def _joined(first: Values, second: Values) -> Values | None:
    """None if both write one cell."""
    both = first | second
    for name in first.keys() & second.keys():
        are_objects = isinstance(first[name], dict) and isinstance(second[name], dict)
        both[name] = _joined(first[name], second[name]) if are_objects else None
        if both[name] is None:
            return None
    return both
