"""A justification vouches for the figure that it was written about, and for no other."""

from collections.abc import Collection
from typing import Any

from hazop.services.writer import Writer


def keep_grounds(writer: Writer, record: Any, changed: Collection[str], text: str, *figures: str) -> None:
    """Sets `justified_for` to the figure that `text` was written about, while the record has another."""
    if record._state.adding or writer.reverses or writer.imports:
        return
    if text in changed or not getattr(record, text):
        record.justified_for = None
    elif not set(changed).isdisjoint(figures):
        if record.justified_for is None:
            record.justified_for = _first(type(record).objects.values_list(*figures).get(pk=record.id))
        if record.justified_for == _first([getattr(record, name) for name in figures]):
            record.justified_for = None


def _first(figures: Collection[float | None]) -> float | None:
    return next((each for each in figures if each is not None), None)
