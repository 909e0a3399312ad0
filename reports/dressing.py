"""Uploads that dress a report, for pages and the API alike. Each is checked before the study is locked."""

import re
from base64 import b64encode
from collections.abc import Callable
from pathlib import PurePosixPath

from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _

from hazop.models import Role, StoredFile, Study, has_role
from hazop.services.errors import Forbidden, Invalid
from hazop.services.kinds import Values, kind_of
from hazop.services.writer import Writer
from reports import placeholders, uploads
from reports.building import build_document
from reports.kinds import only, set_only
from reports.models import Letterhead, ReportAttachment, ReportPicture, ReportSettings
from reports.options import Options
from reports.rendering import render

# Writes what was checked, and gives the answer.
Storing = Callable[[Writer], Values]


def checked_upload(study: Study, what: str, file: UploadedFile | None, title: str = "") -> Storing:
    """`what` is `logo`, `client_logo`, `template`, `picture` or `attachment`."""
    if not has_role(study.role, Role.EDITOR):
        raise Forbidden
    name = PurePosixPath((file and file.name) or "")
    if what == "template":
        return _template(study, file, name.name)
    if what == "picture":
        return _picture(file, name.stem)
    if what == "attachment":
        return _attachment(file, title or name.stem[:200])
    content = uploads.read_upload(file, uploads.LARGEST_PICTURE_MB, uploads.as_logo)
    return lambda writer: _answer(
        set_only(writer, Letterhead, {what: StoredFile.keep(writer.study, content)})
    )


def _answer(record: Letterhead | ReportSettings | ReportPicture | ReportAttachment) -> Values:
    return kind_of(type(record)).snapshots([record])[0] | {"study": record.study_id}


def _try_out(study: Study, template: bytes) -> None:
    """A fault deep in a template must show now, and not when a revision is being issued."""
    from reports.rendering.word.template import DAMAGE, not_a_word_file

    document = build_document(study.id, "en", formats=["pdf"], sections=["scope", "matrix"])
    document["template"] = {"data": b64encode(template).decode(), "values": {}}
    try:
        render(document, "docx", Options())
    except DAMAGE:
        raise Invalid({"file": not_a_word_file()}) from None


def _template(study: Study, file: UploadedFile | None, name: str) -> Storing:
    from reports.rendering.word.template import LARGEST_MB, check_template

    content, (names, paper) = uploads.read_upload(
        file, LARGEST_MB, lambda given: (given, check_template(given))
    )
    _try_out(study, content)
    unknown = placeholders.unknown(names, in_template=True)
    warnings = [_("Unknown, and printed as typed: %(names)s") % {"names": ", ".join(unknown[:50])}] * bool(
        unknown
    )

    def store(writer: Writer) -> Values:
        values = {"template": StoredFile.keep(writer.study, content), "template_name": name[-255:]}
        values["paper"] = only(ReportSettings, writer.study).paper or paper
        return _answer(set_only(writer, ReportSettings, values)) | {"warnings": warnings}

    return store


def _picture(file: UploadedFile | None, stem: str) -> Storing:
    content = uploads.read_upload(file, uploads.LARGEST_PICTURE_MB, uploads.as_picture)
    stem = re.sub(r"\W+", "-", stem).strip("-")[:80] or "picture"

    def store(writer: Writer) -> Values:
        taken = set(ReportPicture.objects.filter(study=writer.study).values_list("name", flat=True))
        names = (f"{stem}-{count}" if count > 1 else stem for count in range(1, len(taken) + 2))
        values = {"name": next(each for each in names if each not in taken)}
        return _answer(
            writer.create(ReportPicture, values | {"file": StoredFile.keep(writer.study, content)})
        )

    return store


def _attachment(file: UploadedFile | None, title: str) -> Storing:
    content, pages = uploads.read_pdf(file)

    def store(writer: Writer) -> Values:
        values = {"title": title, "file": StoredFile.keep(writer.study, content)}
        return _answer(writer.create(ReportAttachment, values, kept={"pages": pages}))

    return store
