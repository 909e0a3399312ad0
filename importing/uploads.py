"""Files that wait in the database while their preview is corrected."""

from dataclasses import replace
from datetime import timedelta
from pathlib import PureWindowsPath
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.models import Node, Role, Study, has_role
from hazop.services.errors import Closed, Forbidden, Invalid, Missing
from hazop.services.receipts import receipt_for
from importing.cells.sheet import tidy
from importing.limits import MAX_BYTES, MEGABYTE, OPENING_BYTES, is_too_large
from importing.mappings import mapping_that_fits
from importing.models import ImportMapping, Upload
from importing.preview import Preview
from importing.reading import Choices
from importing.sources import Destination, Source
from importing.tasks import import_task
from importing.wording import MESSAGES
from jobs.tasks import Outcome, Progress

KEPT = timedelta(hours=24)
_MOST_OF_A_USER = 5


def source_of(file: UploadedFile, choices: Choices, into: Destination | None = None) -> Source:
    opening = file.read(OPENING_BYTES)
    file.seek(0)
    if is_too_large(file.size or 0, opening):
        raise Invalid({"file": _(MESSAGES["file_too_large"]) % {"limit": MAX_BYTES // MEGABYTE}})
    return Source(tidy(PureWindowsPath(file.name or "").name), file.read(), choices, into)


def forget_old_uploads() -> None:
    Upload.objects.filter(created__lt=timezone.now() - KEPT).delete()


def stage(user: User, source: Source) -> Upload:
    forget_old_uploads()
    oldest = user.uploads.order_by("-id").values_list("id", flat=True)[_MOST_OF_A_USER - 1 :]
    Upload.objects.filter(pk__in=list(oldest)).delete()
    study_id = source.into.id if source.into else None
    return Upload.objects.create(user=user, file_name=source.name, content=source.content, study_id=study_id)


def destination(user: User, study_id: int | None) -> Destination | None:
    """The study that a file is to join, if its user may write in it."""
    if study_id is None:
        return None
    study = Study.objects.visible_to(user).filter(pk=study_id).first() if 0 < study_id < 2**62 else None
    if study is None:
        raise Missing
    if not has_role(study.role, Role.EDITOR):
        raise Forbidden
    if study.closed:
        raise Closed
    return Destination.of(study)


def uploads_of(user: User) -> QuerySet[Upload]:
    return user.uploads.filter(created__gt=timezone.now() - KEPT).defer("content", "pages")


def receipt_of(upload_key: str) -> str:
    """An upload makes one study, however often its button is pressed."""
    return receipt_for("upload", upload_key)


def preview_upload(progress: Progress, source: Source, user_id: int, key: str, is_new: bool) -> Outcome:
    """A new file gets the user's saved mapping for its layout, if there is one."""
    progress(0.3, _("Reading the file"))
    preview = Preview(source)
    values: dict[str, Any] = {"choices": source.choices.to_json()}
    mapping = _saved_mapping(User.objects.get(pk=user_id), preview.summary) if is_new else None
    if mapping:
        mapped = Preview(replace(source, choices=Choices.from_json(mapping.choices)))
        if preview.summary["problem"] or not mapped.summary["problem"]:
            preview, values = mapped, {"choices": mapping.choices, "mapping": mapping.name}
    Upload.objects.filter(key=key).update(preview=preview.summary, pages=preview.packed(), **values)
    return Outcome(next_page=reverse("import-preview", args=[key]))


def import_upload(progress: Progress, source: Source, user_id: int, key: str, save_as: str) -> Outcome:
    nodes = Node.objects.filter(study=source.into.id).order_by("position") if source.into else None
    count = nodes.count() if nodes is not None else 0
    answer = import_task(progress, source, user_id, receipt_of(key), save_as).result
    Upload.objects.filter(key=key).delete()
    query = [("node", node.key) for node in (() if nodes is None else nodes[count : count + 1])]
    return Outcome(answer, next_page=reverse("import-done", args=[answer["study"]], query=query))


def _saved_mapping(user: User, preview: dict[str, Any]) -> ImportMapping | None:
    sheets = preview["sheets"]
    layouts = [
        {column["name"] for sheet in sheets if sheet["verdict"] == "worksheet" for column in sheet["columns"]}
    ]
    # A header in words that only the mapping knows is still just one of the first lines.
    if preview["problem"]:
        layouts += [set(cells) for sheet in sheets for _number, cells in sheet["first_lines"]]
    return mapping_that_fits(user, layouts)
