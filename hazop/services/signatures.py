"""An undo brings back who signed, and when, from the change log. It signs nothing itself."""

from collections.abc import Sequence
from typing import Any

from hazop.models import Change
from hazop.services.bulk import batches
from hazop.services.kinds import Kind, Values
from hazop.services.writer import Writer


def earlier_states(writer: Writer, kind: Kind[Any], ids: Sequence[int]) -> dict[int, list[Values]]:
    """By id, all that each record has been, the latest first. In an undo, only before the reversed edit."""
    changes = Change.objects.filter(study=writer.study, kind=kind.name).exclude(action=Change.Action.DELETE)
    if writer.reversed_edit:
        changes = changes.filter(edit__lt=writer.reversed_edit.id)
    blank = kind.values(kind.model())
    states: dict[int, list[Values]] = {each: [] for each in ids}
    for batch in batches(ids):
        logged = changes.filter(record_id__in=batch).order_by("sequence")
        for record_id, after in logged.values_list("record_id", "after"):
            known = states[record_id]
            known.append((known[-1] if known else blank) | (after or {}))
    return {record_id: known[::-1] for record_id, known in states.items()}
