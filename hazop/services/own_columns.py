"""The values of a team's own columns, and what a change of the form does to them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import override

from hazop.form import Column, Form
from hazop.methods.languages import LANGUAGES
from hazop.methods.quantities import parse_number
from hazop.methods.text import fold
from hazop.models import Change, Study
from hazop.models.fields import read_quantity
from hazop.services.cleaning import clean_text, clean_value
from hazop.services.errors import MOST_NAMED, Invalid
from hazop.services.kinds import KINDS, Kind, R, Values
from hazop.services.numbering import clean_kept_number
from hazop.services.writer import Writer

_DATE: "models.DateField[Any, Any]" = models.DateField()
_TICKS = {"true": True, "1": True, "x": True, "✓": True, "false": False, "0": False}
_LARGEST_WHOLE = 2**53


class FormedKind(Kind[R]):
    """A kind whose `extra` holds the values of a team's own columns, and whose number may be kept."""

    def clean(self, writer: Writer, record: R, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "kept_number":
            return clean_kept_number(writer, value)
        if name != "extra":
            return value
        stored = getattr(record, name)
        return clean_extra(
            writer.study,
            self.name,
            value,
            stored,
            as_it_was=writer.imports or writer.reverses or writer.copies,
        )


def clean_extra(
    study: Study, on: str, sent: Mapping[str, Any], stored: Mapping[str, Any], *, as_it_was: bool = False
) -> Values:
    """Only new values are checked. With `as_it_was`, one that does not fit is kept, and so is flagged."""
    columns = {column.id: column for column in study.own_columns if column.on == on}
    extra, errors = {}, {}
    for name, value in sent.items():
        is_kept = as_it_was and isinstance(value, bool | int | float)
        try:
            if is_kept or (name in stored and type(stored[name]) is type(value) and stored[name] == value):
                extra[name] = value
            elif name in columns and not as_it_was:
                extra[name] = read_value(columns[name], value)
            else:
                extra[name] = clean_text(value)
        except ValidationError as error:
            errors[name] = error.messages
            if len(errors) == MOST_NAMED:
                break
    if errors:
        raise Invalid(errors)
    return {name: value for name, value in extra.items() if value is not None and value != ""}


def read_value(column: Column, typed: Any) -> Any:
    """What to store for a value as typed, or None for a blank. Raises ValidationError, naming the column."""
    try:
        if isinstance(typed, bool) and column.type == "boolean":
            return typed
        text = clean_text(typed)
        if not text or column.type == "text":
            return text or None
        if column.type == "number":
            number = read_quantity(parse_number, typed) or 0.0
            return int(number) if number.is_integer() and abs(number) < _LARGEST_WHOLE else number
        if column.type == "date":
            return clean_value(_DATE, text, Study()).isoformat()
        answers = _answers() if column.type == "boolean" else {fold(each): each for each in column.choices}
        if fold(text) not in answers:
            choices = ", ".join(column.choices or (_("Yes"), _("No")))[:300]
            raise ValidationError(
                _("“%(text)s” is not one of: %(choices)s.") % {"text": text[:80], "choices": choices}
            )
        return answers[fold(text)]
    except ValidationError as error:
        raise ValidationError([f"{column.label}: {message}" for message in error.messages]) from None


def _answers() -> dict[str, bool]:
    answers = dict(_TICKS)
    for language in LANGUAGES:
        with override(language.code):
            for word, answer in ((fold(_("Yes")), True), (fold(_("No")), False)):
                answers |= {word: answer, word[0]: answer}
    return answers


def value_text(value: Any, decimal_mark: str = ".") -> str:
    """A stored value of any type, as it reads."""
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    return f"{value:.15g}".replace(".", decimal_mark) if isinstance(value, float) else str(value)


def converted(column: Column, value: Any) -> Any:
    """The value in the column's new type where it can be read so, and otherwise as it was."""
    if not column.fits(value):
        with suppress(ValidationError):
            return read_value(column, value_text(value))
    return value


def effects_of(study: Study, old: Form, new: Form) -> list[Values]:
    """For each own column that is removed or changed: the `values` that it touches, and the `misfits`."""
    effects = []
    for was, column in _changed(old.own(), new.own()):
        values = [
            extra[was.id] for extra in _holders(study, was).values_list("extra", flat=True) if was.id in extra
        ]
        removed = column is None or column.on != was.on
        misfits = (
            0 if removed or not column else sum(not column.fits(converted(column, each)) for each in values)
        )
        if values and (removed or misfits or (column and column.type != was.type)):
            change = "removed" if removed else "type" if column and column.type != was.type else "choices"
            touched = misfits if change == "choices" else len(values)
            effects.append(
                {"id": was.id, "label": was.label, "change": change, "values": touched, "misfits": misfits}
            )
    return effects


def convert_values(writer: Writer, changes: Sequence[Change]) -> None:
    """As part of the edit, so that undoing it gives every value back as it was typed."""
    if writer.reverses or writer.imports:
        return
    for change in changes:
        if change.kind == "study" and change.action == Change.Action.UPDATE and change.touches("form"):
            was = {column.id: column for column in Form([], change.before["form"]).own()}
            for column in writer.study.own_columns:
                if was.get(column.id) != column:
                    records = (each for each in _holders(writer.study, column) if column.id in each.extra)
                    writer.derive(((each, _with_converted(each, column)) for each in records), derived=False)


def _with_converted(record: Any, column: Column) -> Values:
    return {"extra": record.extra | {column.id: converted(column, record.extra[column.id])}}


def _changed(old: Sequence[Column], new: Sequence[Column]) -> Iterator[tuple[Column, Column | None]]:
    now = {column.id: column for column in new}
    for was in old:
        column = now.get(was.id)
        if column is None or (column.on, column.type, column.choices) != (was.on, was.type, was.choices):
            yield was, column


def _holders(study: Study, column: Column) -> models.QuerySet[Any]:
    # Not `has_key`: SQLite reads an id such as "2" or one with a quote as a path.
    return KINDS[column.on].objects.filter(study=study).exclude(extra={})
