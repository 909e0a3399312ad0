"""What changed after an edit's author last saw the study, and who changed it."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import QuerySet

from hazop.methods.patches import Path
from hazop.models import Change, Edit, Study
from hazop.services.bulk import batches
from hazop.services.kinds import KINDS

_SCALES = ("likelihoods", "severities", "categories")


def changes_since(study: Study, sequence: int, kind: str, ids: Sequence[int]) -> Iterator[Change]:
    """People's changes to these records, the latest of each record first."""
    for batch in batches(ids):
        yield from _by_people(study, sequence).filter(kind=kind, record_id__in=batch)


def changed_cells(change: Change) -> dict[Path, Any]:
    """The new value of each input that it changed."""
    return {each.path: each.new for each in KINDS[change.kind].input_differences(change.before, change.after)}


def recoding_since(study: Study, sequence: int) -> Edit | None:
    """The edit after which the matrix's codes no longer mean what they did at `sequence`."""
    changes = [
        change
        for change in _by_people(study, sequence).filter(kind="study", record_id=study.id)
        if change.before and "matrix_definition" in change.before
    ]
    # A recoding that was undone has left everything as it was.
    if not changes or changes[-1].before["matrix_definition"] == study.matrix_definition:
        return None
    return next((change.edit for change in changes if recodes(change)), None)


def recodes(change: Change) -> bool:
    """Whether it gave a code to another level. New colours, cells and descriptions do not."""
    if change.kind != "study" or not change.before or "matrix_definition" not in change.before:
        return False
    old, new = (side["matrix_definition"] for side in (change.before, change.after))
    return (
        "matrix" in change.before
        or any(_shifts_codes(old.get(scale, []), new.get(scale, [])) for scale in _SCALES)
        or Change.objects.filter(edit=change.edit_id, kind="row", derived=False).exists()
    )


def _shifts_codes(old: list[Any], new: list[Any]) -> bool:
    if [level["code"] for level in old] != [level["code"] for level in new]:
        return True
    names = [level.get("name") for level in old]
    return any(
        level.get("name") != name and level.get("name") in names
        for name, level in zip(names, new, strict=True)
    )


def _by_people(study: Study, sequence: int) -> QuerySet[Change]:
    changes = Change.objects.filter(study=study, sequence__gt=sequence, derived=False)
    return changes.select_related("edit__user").defer("edit__answer").order_by("-sequence")
