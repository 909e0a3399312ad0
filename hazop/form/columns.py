"""The built-in columns, each declared once, and what a column of a team's own adds to that."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from hazop.methods.rating import STAGES

# The kinds that can hold a team's own column, in their field `extra`.
HOLDERS = ("node", "row", "safeguard", "recommendation")
TYPES = ("text", "number", "date", "boolean", "choice")


@dataclass(frozen=True)
class Column:
    id: str
    label: str
    # The kind of record that holds the value, and its field. A column with no field is worked out.
    on: str = "row"
    field: str = ""
    hidden: bool = False
    # Out of sight until a record has a value in it, or someone asks for it.
    when_used: bool = False
    # The full name, where the label is a letter or two.
    title: str = ""
    # For a part of a rating. With `by_category` it stands for one column for each consequence category.
    stage: str = ""
    part: str = ""
    by_category: bool = False
    # Only a team's own column has a type.
    type: str = ""
    choices: tuple[str, ...] = ()

    @property
    def is_own(self) -> bool:
        return bool(self.type)

    def fits(self, value: Any) -> bool:
        """False for a value that was stored before the type or the choices changed."""
        match self.type:
            case "number":
                return type(value) in (int, float)
            case "boolean":
                return type(value) is bool
            case "choice":
                return value in self.choices
            case "date":
                return _is_iso_date(value)
        return isinstance(value, str)


def _is_iso_date(value: Any) -> bool:
    try:
        return bool(date.fromisoformat(value).isoformat() == value)
    except (TypeError, ValueError):
        return False


def stage_labels() -> dict[str, str]:
    return {
        "before": _("Before safeguards"),
        "current": _("Current risk"),
        "after": _("After recommendations"),
    }


def standard_columns(
    changes: Mapping[str, Mapping[str, Any]] | None = None, *, adds: tuple[str, ...] = ()
) -> list[Column]:
    """A plain HAZOP's, in order. A method changes some, by id or by part of a rating for every stage.

    `adds` names the columns that only some methods have: `furia`, and the parts `detection` and `rpn`.
    """
    changes = changes or {}
    return [
        replace(column, **changes.get(f"*.{column.part}", {}) | changes.get(column.id, {}))  # type: ignore[operator]
        for column in _built_in()
        if (column.part or column.id) not in {"furia", "detection", "rpn"} - set(adds)
        or column.id == "detection"
    ]


def _built_in() -> Iterator[Column]:
    before, current, after = map(_rating_columns, STAGES)
    yield Column("number", _("No."))
    yield Column("guide_word", _("Guide word"), "deviation", "guide_word", hidden=True)
    yield Column("parameter", _("Parameter"), "deviation", "parameter", hidden=True)
    yield Column("deviation", _("Deviation"), "deviation", "text")
    yield Column("cause", _("Cause"), "cause", "text")
    yield Column("detection", _("Means of detection"), field="detection", when_used=True)
    yield Column("consequence", _("Consequence"), field="consequence")
    yield from before
    yield Column("safeguards", _("Safeguards"), "safeguard", "text")
    yield Column("safeguard_tag", _("Tag"), "safeguard", "tag", hidden=True)
    yield Column("safeguard_type", _("Type of layer"), "safeguard", "layer_type", hidden=True)
    yield from current
    yield Column("lopa", "LOPA", when_used=True)
    yield Column("furia", "FURIA")
    yield Column("recommendations", _("Recommendations"), "recommendation", "text")
    yield Column("owner", _("Owner"), "recommendation", "owner", hidden=True)
    yield Column("due", _("Due date"), "recommendation", "due", hidden=True)
    yield from after
    yield Column("alarp", _("ALARP note"), field="alarp", when_used=True)
    yield Column("notes", _("Notes"), field="notes", when_used=True)
    yield Column("deviation_notes", _("Notes on the deviation"), "deviation", "notes", when_used=True)


def _rating_columns(stage: str) -> Iterator[Column]:
    def part(name: str, label: str, title: str = "", *, by_category: bool = False) -> Column:
        return Column(
            f"{stage}.{name}",
            label,
            field="ratings",
            when_used=by_category or stage != "current",
            title=title,
            stage=stage,
            part=name,
            by_category=by_category,
        )

    yield part("likelihood", pgettext("likelihood, short", "L"), _("Likelihood"))
    yield part("likelihoods", _("Likelihood by category"), by_category=True)
    yield part("frequency", _("Freq. /yr"), _("Frequency, a year"))
    yield part("severity", pgettext("severity, short", "S"), _("Severity"))
    yield replace(
        part("severities", _("Severity by category"), by_category=True), hidden=True, when_used=False
    )
    yield part("quantities", _("Quantity by category"), by_category=True)
    yield part("detection", pgettext("detection, short", "D"), _("Detection"))
    yield part("rpn", _("RPN"), _("Risk priority number"))
    yield part("risk", _("Risk"))
    yield replace(part("risks", _("Risk by category"), by_category=True), hidden=True, when_used=False)
    yield part("fuzzy", _("Fuzzy"), _("Fuzzy risk"))
