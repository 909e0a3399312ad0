"""Comparing a study at two moments."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from archive import export_archive, upgraded
from archive.layout import archived_kinds
from hazop.methods.patches import Path
from hazop.models import Study
from hazop.services.errors import Invalid
from hazop.services.kinds import KINDS, Kind, Values
from revisions.methods.comparison import Worksheet, cell, compare_rows, real_differences
from revisions.models import Revalidation, Revision
from revisions.services.frozen import Unreadable, frozen_archive
from revisions.services.kinds import HISTORY

PRESENT, ORIGIN = "present", "origin"

# Rows have a comparison of their own.
_NOT_COMPARED = {"row", *HISTORY}
# Of all that is worked out, the figures that a decision rests on.
_HEADLINES = {
    *("sil", "required_sil", "achieved_sil", "rrf", "pfd", "verdict"),
    *("frequency", "mitigated_frequency", "probability", "risk"),
}
# A record is not changed by the number that it is given.
_NUMBERING = ("kept_number", "serial")
_NAMING_FIELDS = ("text", "title", "tag", "name", "label", "consequence", "date", "number", "document_number")


@dataclass(frozen=True)
class Moment:
    name: str
    label: str
    # Blank for the present.
    digest: str = ""


def moments(study: Study) -> dict[str, Moment]:
    """All that can be compared, oldest first, by the name that a request gives."""
    origins = Revalidation.objects.filter(study=study)
    revisions = Revision.objects.filter(study=study).order_by("id")
    found = [
        *(
            Moment(ORIGIN, _("Origin: %(title)s") % {"title": each.origin_title}, each.baseline)
            for each in origins
        ),
        *(Moment(str(each.id), each.label, each.archive) for each in revisions),
        Moment(PRESENT, _("The present")),
    ]
    return {moment.name: moment for moment in found}


def usual_pair(known: list[Moment]) -> tuple[str, str]:
    """The last two that were frozen, or else the only one and the present."""
    shown = known[-3:-1] if len(known) > 2 else known
    return shown[0].name, shown[-1].name


def compare(study: Study, first: str, second: str) -> Values:
    known = moments(study)
    wrong = [field for field, name in (("from", first), ("to", second)) if name not in known]
    if wrong:
        raise Invalid(dict.fromkeys(wrong, _("Give the id of one of this study’s revisions, or “present”.")))
    old, new = (
        frozen_archive(study.id, each.digest)
        if each.digest
        else upgraded(export_archive(study, with_files=False))
        for each in (known[first], known[second])
    )
    try:
        before, after = Worksheet(old), Worksheet(new)
        found = compare_rows(before, after)
        found["records"] = [*_study_changes(old["study"], new["study"]), *_record_changes(before, after)]
    except (KeyError, TypeError, ValueError, AttributeError):
        # Only a revision that was imported can be anything but an archive.
        if Revision.objects.filter(study=study, imported=True).exists() or ORIGIN in (first, second):
            raise Unreadable from None
        raise
    return {"from": known[first].label, "to": known[second].label} | found


def _study_changes(old: Values, new: Values) -> Iterator[Values]:
    cells = [cell(*each) for each in real_differences(old, new) if KINDS["study"].is_input(each.path)]
    if cells:
        yield {"kind": "study", "key": "study", "name": new["title"], "action": "changed", "cells": cells}


def _record_changes(old: Worksheet, new: Worksheet) -> Iterator[Values]:
    for kind in archived_kinds():
        if kind.name in _NOT_COMPARED:
            continue
        before, after = old.records.get(kind.name, {}), new.records.get(kind.name, {})
        for key in after | before:
            if before.get(key) == after.get(key) or _only_read(kind, before.get(key), after.get(key)):
                continue
            cells = list(_cells(kind, old, new, key)) if key in before and key in after else None
            if cells != []:
                action = "changed" if cells else "added" if key in after else "removed"
                name = _name(new if key in after else old, kind, key)
                yield {"kind": kind.name, "key": key, "name": name, "action": action, "cells": cells or []}


def _only_read(kind: Kind[Any], *records: Values | None) -> bool:
    """A tag that a reader found, and nobody has touched, is no change to the study."""
    return kind.name == "drawing_tag" and not any(
        each and (each["source"] == "typed" or each["dismissed"] or each["node"]) for each in records
    )


def _cells(kind: Kind[Any], old: Worksheet, new: Worksheet, key: str) -> Iterator[Values]:
    before, after = old.records[kind.name][key], new.records[kind.name][key]
    for path, was, now in real_differences(before, after):
        if path[0] in _NUMBERING or (path[0] in kind.results and _is_new_result(path, before, after)):
            continue
        if target := (kind.references | kind.links).get(path[0]):
            yield cell(path, _names(old, target, was), _names(new, target, now))
        elif _is_compared(kind, path):
            yield cell(path, was, now)


def _is_new_result(path: Path, *records: Values) -> bool:
    """A figure that one side's release did not work out has not changed."""
    results = (record.get(path[0]) for record in records)
    return len(path) > 1 and any(isinstance(each, dict) and each and path[1] not in each for each in results)


def _is_compared(kind: Kind[Any], path: Path) -> bool:
    is_headline = path[0] in kind.results and path[:-1] in ((), ("result",)) and path[-1] in _HEADLINES
    return kind.is_input(path) or is_headline


def _names(sheet: Worksheet, kind: Kind[Any], keys: Any) -> Any:
    return (
        [_name(sheet, kind, key) for key in keys]
        if isinstance(keys, list)
        else keys and _name(sheet, kind, keys)
    )


def _name(sheet: Worksheet, kind: Kind[Any], key: str) -> str:
    """A record with no words of its own, such as a LOPA scenario, is named by what it extends."""
    record = sheet.records[kind.name][key]
    if kind.name == "row":
        return "{number} {consequence}".format_map(sheet.heading(record))
    words = next((record[field] for field in _NAMING_FIELDS if record.get(field)), None)
    if words is None and kind.parent and record[kind.parent]:
        return _name(sheet, kind.references[kind.parent], record[kind.parent])
    return str(words or "")
