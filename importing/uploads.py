"""Files that wait in the database while their preview is corrected."""

from datetime import timedelta
from pathlib import PureWindowsPath
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.services.errors import Invalid
from hazop.services.receipts import receipt_for
from importing.mappings import mapping_that_fits
from importing.models import Upload
from importing.preview import preview_of
from importing.reading import Choices
from importing.reading.limits import MAX_BYTES, MEGABYTE, OPENING_BYTES, is_too_large
from importing.reading.problems import MESSAGES
from importing.reading.sheet import tidy
from importing.saving import Source
from importing.tasks import import_task
from jobs.tasks import Outcome, Progress

KEPT = timedelta(hours=24)
_MOST_OF_A_USER = 5


def source_of(file: UploadedFile, choices: Choices) -> Source:
    opening = file.read(OPENING_BYTES)
    file.seek(0)
    if is_too_large(file.size or 0, opening):
        raise Invalid({"file": _(MESSAGES["file_too_large"]) % {"limit": MAX_BYTES // MEGABYTE}})
    return Source(tidy(PureWindowsPath(file.name or "").name), file.read(), choices)


def stage(user: User, source: Source) -> Upload:
    Upload.objects.filter(created__lt=timezone.now() - KEPT).delete()
    oldest = user.uploads.order_by("-id").values_list("id", flat=True)[_MOST_OF_A_USER - 1 :]
    Upload.objects.filter(pk__in=list(oldest)).delete()
    return Upload.objects.create(user=user, file_name=source.name, content=source.content)


def uploads_of(user: User) -> QuerySet[Upload]:
    return user.uploads.filter(created__gt=timezone.now() - KEPT).defer("content")


def receipt_of(upload_key: str) -> str:
    """An upload makes one study, however often its button is pressed."""
    return receipt_for("upload", upload_key)


def preview_upload(progress: Progress, source: Source, user_id: int, key: str, is_new: bool) -> Outcome:
    """A new file gets the user's saved mapping for its layout, if there is one."""
    progress(0.3, _("Reading the file"))
    values: dict[str, Any] = {"preview": preview_of(source), "choices": source.choices.to_json()}
    if is_new:
        values |= _with_saved_mapping(User.objects.get(pk=user_id), source, values["preview"])
    Upload.objects.filter(key=key).update(**values)
    return Outcome(next_page=reverse("import-preview", args=[key]))


def import_upload(progress: Progress, source: Source, user_id: int, key: str, save_as: str) -> Outcome:
    answer = import_task(progress, source, user_id, receipt_of(key), save_as).result
    Upload.objects.filter(key=key).delete()
    return Outcome(answer, next_page=reverse("import-done", args=[answer["study"]]))


def _with_saved_mapping(user: User, source: Source, preview: dict[str, Any]) -> dict[str, Any]:
    sheets = preview["sheets"]
    layouts = [
        {column["name"] for sheet in sheets if sheet["verdict"] == "worksheet" for column in sheet["columns"]}
    ]
    # A header in words that only the mapping knows is still just one of the first lines.
    if preview["problem"]:
        layouts += [set(cells) for sheet in sheets for _number, cells in sheet["first_lines"]]
    mapping = mapping_that_fits(user, layouts)
    if mapping is None:
        return {}
    mapped = preview_of(Source(source.name, source.content, Choices.from_json(mapping.choices)))
    if mapped["problem"] and not preview["problem"]:
        return {}
    return {"preview": mapped, "choices": mapping.choices, "mapping": mapping.name}
