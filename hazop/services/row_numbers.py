"""The numbers of many rows, read as plain values and without their parents."""

from collections.abc import Sequence
from typing import Any

from hazop.methods.numbering import dotted
from hazop.models import Row

# For `values_list` on rows.
NUMBER_FIELDS = (
    "label",
    *Row.WORKSHEET_ORDER,
    *(name.replace("position", "serial") for name in Row.WORKSHEET_ORDER),
)


def number_from(values: Sequence[Any]) -> str:
    """`values` are those of NUMBER_FIELDS."""
    label, positions, serials = values[0], values[1:5], values[5:]
    return dotted((serial or position for serial, position in zip(serials, positions, strict=True)), label)
