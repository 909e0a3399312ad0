"""Telling the study which tags have left its drawings, so that LOPA needs no query to doubt a layer."""

from collections.abc import Sequence

from drawings.models import Drawing
from drawings.services.coverage import Coverage
from hazop.models import Change
from hazop.services.writer import Writer


def note_departures(writer: Writer, changes: Sequence[Change]) -> None:
    if any(map(_concerns_drawings, changes)):
        has_revisions = Drawing.objects.filter(study=writer.study, reading__has_key="earlier").exists()
        departed = Coverage(writer.study).departed() if has_revisions else []
        writer.derive([(writer.study, {"departed_tags": departed})])


def _concerns_drawings(change: Change) -> bool:
    # An import may log nothing but the study's creation.
    return change.kind in ("drawing", "drawing_tag") or (
        change.kind == "study" and change.touches("tag_pattern")
    )
