"""Copying a record with all that lives under it."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from hazop.models import Cause, Deviation, Node, Row
from hazop.services.bulk import batches
from hazop.services.kinds import KINDS, Kind, Values, kind_of
from hazop.services.writer import Writer

Copied = TypeVar("Copied", Node, Deviation, Cause, Row)
# By kind, the copy of each id.
_Copies = dict[Kind[Any], dict[int, Any]]


def duplicate(writer: Writer, original: Copied, changes: Mapping[str, Any], key: str | None = None) -> Copied:
    """The copy goes right after the original, and cites the same safeguards and recommendations.

    Its rows keep their LOPA and screening. What pointed within the original points within the copy.
    """
    top = kind_of(type(original))
    values = _inputs(top, top.snapshots([original])[0]) | {"position": original.position + 1}
    writer.copies = True
    try:
        copy = writer.create(type(original), values | dict(changes), key)
        copies: _Copies = {top: {original.id: copy}}
        with writer.buffered():
            for kind in KINDS.values():
                if kind is not top and kind.parent and kind.copied and kind.references[kind.parent] in copies:
                    _copy_children(writer, kind, copies)
    finally:
        writer.copies = False
    return copy


def _copy_children(writer: Writer, kind: Kind[Any], copies: _Copies) -> None:
    made: dict[int, Any] = {}
    originals = list(_children(kind, copies))
    # In one query for each field.
    for name, target in kind.links.items():
        writer.tables.find(target, [pk for _record, snapshot in originals for pk in snapshot[name]])
    for record, snapshot in originals:
        values = _inputs(kind, snapshot)
        for name, target in kind.references.items():
            if name in values:
                values[name] = copies.get(target, {}).get(values[name], values[name])
        kept = {} if kind.ordered else {name: getattr(record, name) for name in kind.recorded}
        made[record.id] = writer.create(kind.model, values, kept=kept)
    copies[kind] = made
    for name in (name for name, target in kind.references.items() if target is kind):
        for copy in made.values():
            if kind.read(copy, name) in made:
                writer.update(copy, {name: made[kind.read(copy, name)]})


def _children(kind: Kind[Any], copies: _Copies) -> Iterator[tuple[Any, Values]]:
    for ids in batches(list(copies[kind.references[str(kind.parent)]])):
        children = kind.objects.filter(**{f"{kind.parent}__in": ids})
        records = list(children.order_by("position" if kind.ordered else "id"))
        yield from zip(records, kind.snapshots(records), strict=True)


def _inputs(kind: Kind[Any], snapshot: Values) -> Values:
    return {name: snapshot[name] for name in kind.inputs if name not in kind.not_copied}
