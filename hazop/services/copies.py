"""Copying a record with all that lives under it."""

from collections.abc import Mapping
from typing import Any, TypeVar

from hazop.models import Cause, Deviation, Node, Row
from hazop.services.kinds import kind_of
from hazop.services.writer import Writer

Copied = TypeVar("Copied", Node, Deviation, Cause, Row)

_CHILDREN: dict[type[Any], tuple[str, str]] = {
    Node: ("deviations", "node"),
    Deviation: ("causes", "deviation"),
    Cause: ("rows", "cause"),
}


def duplicate(writer: Writer, original: Copied, changes: Mapping[str, Any], key: str | None = None) -> Copied:
    """The copy goes right after the original, and cites the same safeguards and recommendations."""
    kind = kind_of(type(original))
    snapshot = kind.snapshots([original])[0]
    values = {name: snapshot[name] for name in kind.inputs} | {"position": original.position + 1}
    copy = writer.create(type(original), values | dict(changes), key)
    if type(original) in _CHILDREN:
        children, parent = _CHILDREN[type(original)]
        for child in getattr(original, children).order_by("position"):
            duplicate(writer, child, {parent: copy, "position": child.position})
    return copy
