"""The files of issued revisions. Each is made once, and kept with its checksum."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from hazop.models import StoredFile, Study
from hazop.services.errors import Refused
from hazop.services.turns import a_turn, claim_study
from jobs.tasks import File
from reports.models import IssuedFile
from reports.options import Options, is_whole
from reports.rendering import CONTENT_TYPES


def variant_of(format_name: str, options: Options) -> str:
    """Such as `report/pdf/en`. Blank for a choice of sections, which is an extract and is not kept."""
    parts = [options.document, format_name, options.language]
    if format_name == "csv":
        return "/".join(parts)
    parts += [options.paper, options.worksheet_paper and f"on-{options.worksheet_paper}"]
    parts += ["no-logo"] * (not options.logo) + ["no-template"] * (
        format_name == "docx" and not options.template
    )
    return "/".join(filter(None, parts)) if is_whole(options.sections) else ""


def kept_file(study_id: int, source: str, variant: str) -> File | None:
    record = IssuedFile.objects.filter(study=study_id, source=source, variant=variant).first()
    if record is None:
        return None
    stored = StoredFile.objects.filter(study=study_id, digest=record.sha256).first()
    if stored is None or hashlib.sha256(stored.content).hexdigest() != record.sha256:
        raise Refused(_("The issued file no longer matches its checksum. Restore it from a backup."))
    return File(record.name, CONTENT_TYPES[variant.split("/")[1]], bytes(stored.content))


def keep(study_id: int, source: str, variant: str, file: File) -> None:
    """The first to keep a variant wins. No edit is logged: a viewer's download changes nothing in a study."""
    with a_turn(steps_aside=True):
        claim_study(study_id)
        study = Study.objects.select_for_update(no_key=True).get(pk=study_id)
        if not IssuedFile.objects.filter(study=study, source=source, variant=variant).exists():
            facts = {
                "name": file.name,
                "size": len(file.content),
                "sha256": StoredFile.keep(study, file.content),
            }
            IssuedFile.objects.create(study=study, source=source, variant=variant, **facts)


def files_by_source(study_ids: Iterable[int]) -> dict[tuple[int, str], list[dict[str, Any]]]:
    """By study and by the `reports` of a revision, the files that have been made."""
    files = defaultdict(list)
    for record in IssuedFile.objects.filter(study__in=study_ids).order_by("id"):
        files[record.study_id, record.source].append(_described(record))
    return files


def _described(record: IssuedFile) -> dict[str, Any]:
    parts = record.variant.split("/")
    about: dict[str, Any] = dict(zip(("document", "format", "language"), parts, strict=False))
    return about | {"options": parts[3:], "name": record.name, "size": record.size, "sha256": record.sha256}
