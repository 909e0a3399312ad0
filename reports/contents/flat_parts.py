"""What the parts of the flat worksheet are made of."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from django.utils.translation import pgettext

from hazop import form
from reports.contents.blocks import wide
from reports.contents.source import RowEntry, Source
from reports.document import Cell, Column

_OWN_HEADERS = {
    "row": "Extra",
    "node": "Node extra",
    "safeguard": "Safeguard extra",
    "recommendation": "Recommendation extra",
}


class FlatColumn(NamedTuple):
    """The label of `heading` is the canonical header. With none, the column is only for Excel to show."""

    heading: Column
    # The id of the form's column that it shows, and its name in the method's words if that is another.
    shows: str = ""
    label: str = ""
    is_own: bool = False
    # Of a part of a rating.
    category: str = ""


class Part(NamedTuple):
    """Columns that go together, and the function that gives a row's cells for them."""

    columns: list[FlatColumn]
    cells: Callable[[RowEntry], Sequence[Cell]]


def unseen(header: str, shows: str = "", label: str = "") -> FlatColumn:
    """Hidden in Excel, unless the form shows it."""
    return FlatColumn(wide(header, 24, hidden=True), shows, label)


def own_columns(source: Source, on: str) -> list[FlatColumn]:
    return [
        FlatColumn(wide(f"{_OWN_HEADERS[on]}: {each.id}", 30), each.id, each.label, is_own=True)
        for each in source.form.own(on)
    ]


def own_value(column: form.Column, extra: Mapping[str, Any]) -> Cell:
    value = extra.get(column.id, "")
    if isinstance(value, bool):
        return yes_or_no(value)
    if isinstance(value, str):
        return {"date": value} if column.type == "date" and column.fits(value) else value
    return exact(value)


def in_list(cells: Sequence[Cell]) -> Cell:
    """One item stands as it is, so a number stays a number. Lists side by side keep in step by bullets."""
    if not any(cells):
        return ""
    if len(cells) == 1 and not _as_text(cells[0]).startswith("•"):
        return cells[0]
    return "\n".join([f"• {_as_text(cell)}".replace("\n", "\n  ").rstrip() for cell in cells])


def exact(value: float | None) -> Cell:
    return "" if value is None else {"number": value}


def yes_or_no(answer: bool) -> str:
    return pgettext("answer", "yes") if answer else pgettext("answer", "no")


def _as_text(cell: Cell) -> str:
    if isinstance(cell, dict):
        return cell["date"] if "date" in cell else repr(cell["number"])
    return cell or ""


def parallel_lists(items: dict[int, Any], width: int) -> Callable[[tuple[int, ...]], Sequence[Cell]]:
    in_one_cell = cache(in_list)
    texts = {key: tuple(map(_as_text, item)) for key, item in items.items()}

    @cache
    def lists(ids: tuple[int, ...]) -> Sequence[Cell]:
        if len(ids) > 1:
            return [*map(in_one_cell, zip(*map(texts.__getitem__, ids), strict=True))]
        return [in_list([cell]) for cell in items[ids[0]]] if ids else [""] * width

    return lists
