"""Typing a safeguard or a recommendation into a row: link the study's own, or else make it."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.methods.text import fold
from hazop.models import Record
from hazop.services.cleaning import clean_text
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind, dependents_of, kind_of
from hazop.services.writer import Writer


def cite(
    writer: Writer,
    record: Record,
    field: Any,
    key: Any,
    text: Any,
    replaces: Any = None,
    *,
    keep: bool = False,
) -> Record:
    """Links the record with this key, or one with this text, or a new one. Others' links are left alone.

    `keep` leaves the replaced one in the register though nothing cites it, as after a cut.
    """
    kind = target_kind(record, field)
    target = writer.find(kind, key) or _with_text(writer, kind, key, text)
    ids = _linked(writer, record, field)
    replaced = writer.find(kind, replaces)
    if replaced and replaced.id in ids:
        ids[ids.index(replaced.id)] = target.id
    writer.update(record, {field: [*ids, target.id]})
    if replaced == target:
        _respell(writer, target, text)
    elif replaced and not keep:
        _delete_if_unused(writer, replaced)
    return target


def uncite(writer: Writer, record: Record, field: Any, key: Any, *, keep: bool = False) -> None:
    if target := writer.find(target_kind(record, field), key):
        writer.update(record, {field: [each for each in _linked(writer, record, field) if each != target.id]})
        if not keep:
            _delete_if_unused(writer, target)


def _respell(writer: Writer, record: Any, text: Any) -> None:
    """An entry that is typed over with other capitals or accents is the same one, better spelt."""
    if _is_typed_in_rows(kind_of(type(record))) and isinstance(text, str) and fold(text) == fold(record.text):
        writer.update(record, {"text": text})


def target_kind(record: Record, field: Any) -> Kind[Any]:
    links = kind_of(type(record)).links
    if not isinstance(field, str) or field not in links:
        raise Invalid({"field": _("There is no such field to write.")})
    return links[field]


def _linked(writer: Writer, record: Record, field: str) -> list[int]:
    return writer.tables.linked(kind_of(type(record)), field, record)


def _is_typed_in_rows(kind: Kind[Any]) -> bool:
    return kind.parent is None and kind.searched[:1] == ("text",)


def _with_text(writer: Writer, kind: Kind[Any], key: Any, text: Any) -> Record:
    try:
        text = clean_text(text)
        if not text or not _is_typed_in_rows(kind):
            writer.referenced(kind, [key])
    except ValidationError as error:
        raise Invalid({"text": error.messages}) from None
    same = writer.tables.with_text(kind, text)
    found: Record = same or writer.create(kind.model, {"text": text} | kind.implied_by(text), key)
    return found


def _delete_if_unused(writer: Writer, record: Any) -> None:
    """A mistyped entry should not linger in the register. One that holds more than its text stays."""
    kind = kind_of(type(record))
    if not _is_typed_in_rows(kind):
        return
    bare = kind.model(text=record.text, **kind.implied_by(record.text))
    if any(kind.read(record, name) != kind.read(bare, name) for name in kind.inputs if name in kind.columns):
        return
    if not any(other.objects.filter(**{name: record}).exists() for other, name in dependents_of(kind)):
        writer.delete(record)
