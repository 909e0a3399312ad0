"""A method's columns, with what a study has changed laid over them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from hazop.form.columns import Column, stage_labels
from hazop.methods.numbering import Numbering

# What a study may change in a built-in column, and what a column of its own has besides.
SETTINGS = ("label", "hidden", "when_used")
OWN_SETTINGS = ("on", "type", "choices")


class Form:
    """Labels are in the language and the method's words of the moment when it is made.

    `stored` holds only what differs from the method's form, so that labels left alone follow the reader.
    """

    def __init__(
        self, built_in: Sequence[Column], stored: Mapping[str, Any], extra_columns: Iterable[str] = ()
    ) -> None:
        self.built_in = {column.id: column for column in built_in}
        self.columns = _in_order(built_in, stored.get("columns", []))
        known = {column.id for column in self.own()}
        self.columns += [own_column({"id": name}) for name in extra_columns if name not in known]
        self.stages: dict[str, str] = stage_labels() | stored.get("stages", {})
        self.numbering = Numbering(**stored.get("numbering", {}))
        # A released extra column may be named as a built-in one is. `own` still has it.
        self._by_id = {column.id: column for column in sorted(self.columns, key=lambda each: not each.is_own)}

    def get(self, column_id: str) -> Column | None:
        return self._by_id.get(column_id)

    def label(self, column_id: str) -> str:
        return self._by_id[column_id].label

    @property
    def shown(self) -> list[Column]:
        return [column for column in self.columns if not column.hidden]

    def own(self, on: str | None = None) -> list[Column]:
        return [column for column in self.columns if column.is_own and on in (None, column.on)]

    def misfits(self, on: str, extra: Mapping[str, Any]) -> list[str]:
        """The ids of the columns in which a record has a value that no longer fits."""
        return [each.id for each in self.own(on) if each.id in extra and not each.fits(extra[each.id])]

    def as_json(self) -> dict[str, Any]:
        """As the API gives it, and takes it back."""
        return {
            "columns": [dict(_described(column)) for column in self.columns],
            "stages": self.stages,
            "numbering": self.numbering.as_json(),
        }

    def for_scripts(self) -> dict[str, Any]:
        """With all that is declared of each column, for static/js/core/form.js."""
        return self.as_json() | {"columns": [vars(column) for column in self.columns]}


def own_column(stored: Mapping[str, Any]) -> Column:
    values = {"label": stored["id"], "type": "text", **stored, "choices": tuple(stored.get("choices", ()))}
    return Column(field="extra", **values)


def _in_order(built_in: Sequence[Column], stored: Sequence[Mapping[str, Any]]) -> list[Column]:
    """A built-in column that the study does not list follows its usual neighbour."""
    usual = {column.id: column for column in built_in}
    columns = [
        own_column(each) if "type" in each else replace(usual[each["id"]], **each)
        for each in stored
        if "type" in each or each["id"] in usual
    ]
    ids, place = [None if column.is_own else column.id for column in columns], 0
    for column in built_in:
        if column.id in ids:
            place = ids.index(column.id)
        else:
            ids.insert(place, column.id)
            columns.insert(place, column)
        place += 1
    return columns


def _described(column: Column) -> Iterator[tuple[str, Any]]:
    for name in ("id", *SETTINGS, *(OWN_SETTINGS if column.is_own else ())):
        yield name, list(column.choices) if name == "choices" else getattr(column, name)
