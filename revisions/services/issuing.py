"""Issuing a revision, and exporting it as it was issued.

A revision's archive names its files and the earlier revisions by digest, and holds none of them. So each
is stored once, however many revisions follow.
"""

import hashlib
from base64 import b64encode
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from accounts.models import User
from archive import export_archive
from archive.exporting import one_moment
from hazop.models import Role, StoredFile, Study
from hazop.services.cleaning import clean_value
from hazop.services.errors import Forbidden, Invalid, Missing
from hazop.services.kinds import Values, kind_of
from hazop.services.recommendations import directory_of
from hazop.services.writer import Writer, writing
from jobs.process import run_task
from jobs.tasks import File, Outcome, Progress
from reports import document as documents
from reports.building import build_document
from reports.exporting import archive_file
from reports.options import LANGUAGES, Options, check_format
from reports.rendering import render
from revisions.models import Approval, Revision, approval_in_words
from revisions.services.frozen import Unreadable, files_cited, packed, unpacked
from revisions.services.kinds import check_label, signature


@dataclass(frozen=True)
class Frozen:
    values: Values
    facts: Values
    files: list[bytes]


def freeze(user: User, study: Study, sent: Mapping[str, Any], *, with_numbers: bool = False) -> Frozen:
    """The slow half of issuing. It holds no lock, so a meeting goes on meanwhile.

    `with_numbers` first freezes the study's numbers, so that those which were issued never shift.
    """
    if study.role != Role.FACILITATOR:
        raise Forbidden(_("Only a facilitator can issue a revision."))
    values = _cleaned(sent)
    if with_numbers and not study.numbering.frozen:
        check_label(study, values["label"])
        with writing(user, study.id) as writer:
            writer.update(writer.study, {"form": {"numbering": {"frozen": True}}})
    approver = directory_of(study).find(values["approved_by"])
    # Whoever names themselves approves in the same act.
    state = "approved" if approver == user.username else "awaiting" if approver else "typed"
    frozen: Frozen = run_task(_freeze, study.id, values, signature(user), state).result["frozen"]
    frozen.facts["approver"] = approver
    return frozen


def issue(writer: Writer, frozen: Frozen) -> Revision:
    for content in frozen.files:
        StoredFile.keep(writer.study, content)
    revision = writer.create(Revision, frozen.values, kept=frozen.facts)
    if revision.approver == writer.user.username:
        writer.create(Approval, {"revision": revision})
    return revision


def export_revision(revision: Revision, format_name: str, options: Options) -> File:
    file = run_task(_export, revision.id, check_format(format_name), options).file
    if file is None:
        raise Missing
    return file


def _cleaned(sent: Mapping[str, Any]) -> Values:
    kind = kind_of(Revision)
    values, errors = (
        {},
        {name: [_("There is no such field to write.")] for name in sent if name not in kind.inputs},
    )
    for name in kind.inputs:
        try:
            values[name] = clean_value(kind.fields[name], sent.get(name), Revision())
        except ValidationError as error:
            errors[name] = error.messages
    if errors:
        raise Invalid(errors)
    return values


def _freeze(progress: Progress, study_id: int, values: Values, issuer: str, approval: str) -> Outcome:
    now = timezone.now()

    def cover(language: str) -> documents.Revision:
        name = issuer if approval == "approved" else values["approved_by"]
        with translation.override(language):
            approver = name and approval_in_words(approval, name)
        date = timezone.localdate(now).isoformat()
        return documents.Revision(label=values["label"], issuer=issuer, approver=approver, date=date)

    with one_moment():
        study = Study.objects.get(pk=study_id)
        archive = export_archive(study, with_files=False)
        reports = {language: build_document(study_id, language, cover(language)) for language in LANGUAGES}
    pictures = {}
    for image in (image for report in reports.values() for image in _images(report)):
        content = image["data"].encode()
        image["data"] = _digest(content)
        pictures[image["data"]] = content
    files = {"archive": packed(archive), "reports": packed(reports)}
    facts: Values = {name: _digest(content) for name, content in files.items()}
    facts |= {"issued_by": issuer, "issued": now, "sequence": study.sequence}
    facts["attachments"] = sorted({*files_cited(archive, besides="revision"), *pictures})
    return Outcome({"frozen": Frozen(values, facts, [*files.values(), *pictures.values()])})


def _export(progress: Progress, revision_id: int, format_name: str, options: Options) -> Outcome:
    revision = Revision.objects.get(pk=revision_id)
    study_id = revision.study_id
    try:
        if format_name == "json":
            archive = unpacked(study_id, revision.archive)
            cited = files_cited(archive)
            archive["files"] = {each: b64encode(StoredFile.read(study_id, each)).decode() for each in cited}
            return Outcome(file=archive_file(archive, archive["study"]["title"], revision.label))
        reports = unpacked(study_id, revision.reports)
        # It may have been issued before Guideword had this language.
        report = reports.get(options.language) or next(iter(reports.values()), {})
        for image in _images(report):
            image["data"] = StoredFile.read(study_id, image["data"]).decode()
        return Outcome(file=render(report, format_name, options, progress))
    except (LookupError, TypeError, ValueError, AttributeError, StoredFile.DoesNotExist):
        if revision.imported:
            raise Unreadable from None
        raise


def _images(report: documents.Document) -> Iterator[documents.Image]:
    """Stored apart from the report, since most are the same in both languages and in the next revision."""
    for section in report["sections"]:
        for block in section["blocks"]:
            if block["type"] == "pictures":
                for picture in block["pictures"]:
                    # A copy, because one image may stand in several places.
                    picture["image"] = picture["image"].copy()
                    yield picture["image"]


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
