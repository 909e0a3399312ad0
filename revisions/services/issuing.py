"""Issuing a revision, and exporting it as it was issued.

A revision's archive names its files and the earlier revisions by digest, and holds none of them. So each
is stored once, however many revisions follow. The reports' pictures and template are stored apart likewise.
"""

import hashlib
from base64 import b64encode
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from accounts.models import User
from archive import export_archive
from hazop.methods.languages import language_of
from hazop.models import Role, StoredFile, Study
from hazop.services.cleaning import clean_value
from hazop.services.errors import Forbidden, Invalid, Missing, unknown_fields
from hazop.services.kinds import Values, kind_of
from hazop.services.recommendations import directory_of
from hazop.services.turns import one_moment
from hazop.services.writer import Writer, writing
from jobs.background import start_job
from jobs.models import Job
from jobs.process import run_task
from jobs.tasks import File, Outcome, Progress
from reports import document as documents
from reports import issued
from reports.building import build_document
from reports.document import large_parts
from reports.exporting import archive_file, opha_file
from reports.kinds import only
from reports.models import ReportSettings
from reports.options import LANGUAGES, REPORT, Options, check_format, format_labels
from reports.publications import PUBLICATIONS
from reports.rendering import render
from revisions.models import Approval, Revision, approval_in_words
from revisions.services.frozen import Unreadable, files_cited, frozen_archive, packed, unpacked
from revisions.services.kinds import check_label, signature

# These are made as the revision is issued, in one language. Any other is made at its first download.
_MADE_AT_ONCE = ("pdf", "docx", "xlsx", "csv")
# Past this, making them would keep the issuer waiting for minutes, so all wait for their first download.
_MOST_ROWS_AT_ONCE = 5000


@dataclass(frozen=True)
class Frozen:
    values: Values
    facts: Values
    files: list[bytes]
    # By variant.
    rendered: dict[str, File]


@dataclass(frozen=True)
class _Order:
    study_id: int
    values: Values
    issuer: str
    # The account that `approved_by` names, and the state of the approval.
    approver: str
    approval: str


def freeze(user: User, study: Study, sent: Mapping[str, Any], *, with_numbers: bool = False) -> Frozen:
    """The slow half of issuing. It holds no lock, so a meeting goes on meanwhile.

    `with_numbers` first freezes the study's numbers, so that those which were issued never shift.
    """
    frozen: Frozen = run_task(_freeze, _order(user, study, sent, with_numbers)).result["frozen"]
    return frozen


def start_issuing(user: User, study: Study, sent: Mapping[str, Any], *, with_numbers: bool = False) -> Job:
    """Both halves, as a job that shows its progress."""
    check_label(study, _cleaned(sent)["label"])
    order = _order(user, study, sent, with_numbers)
    title = _("Issuing “%(label)s”") % order.values
    return start_job(user, title, _freeze_and_issue, order, user.id, study=study)


def issue(writer: Writer, frozen: Frozen) -> Revision:
    for content in frozen.files:
        StoredFile.keep(writer.study, content)
    revision = writer.create(Revision, frozen.values, kept=frozen.facts)
    for variant, file in frozen.rendered.items():
        issued.keep(revision.study_id, revision.reports, variant, file)
    if revision.approver == writer.user.username:
        writer.create(Approval, {"revision": revision})
    return revision


def export_revision(revision: Revision, format_name: str, options: Options) -> File:
    if options.extract:
        name = next(name for name, chosen in vars(options.extract).items() if chosen)
        raise Invalid(
            {name: _("An issued revision comes whole, or by sections. Make an extract of the study.")}
        )
    is_rendered = check_format(format_name) in _MADE_AT_ONCE
    place = (
        revision.study_id,
        revision.reports,
        issued.variant_of(format_name, options) if is_rendered else "",
    )
    if place[2] and (kept := issued.kept_file(*place)):
        return kept
    file = run_task(_export, revision.id, format_name, options).file
    if file is None:
        raise Missing
    if not place[2]:
        return file
    issued.keep(*place, file)
    return issued.kept_file(*place) or file


def _order(user: User, study: Study, sent: Mapping[str, Any], with_numbers: bool) -> _Order:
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
    return _Order(study.id, values, signature(user), approver, state)


def _cleaned(sent: Mapping[str, Any]) -> Values:
    kind = kind_of(Revision)
    values, errors = {}, unknown_fields(sent, kind.inputs)
    for name in kind.inputs:
        try:
            values[name] = clean_value(kind.fields[name], sent.get(name), Revision())
        except ValidationError as error:
            errors[name] = error.messages
    if errors:
        raise Invalid(errors)
    return values


def _freeze_and_issue(progress: Progress, order: _Order, user_id: int) -> Outcome:
    frozen = _freeze(progress, order).result["frozen"]
    with writing(User.objects.get(pk=user_id), order.study_id) as writer:
        revision = issue(writer, frozen)
    return Outcome({"revision": revision.id}, next_page=reverse("revisions", args=[order.study_id]))


def _freeze(progress: Progress, order: _Order) -> Outcome:
    now, reports = timezone.now(), {}
    with one_moment():
        progress(0.02, _("Reading the study"))
        study = Study.objects.get(pk=order.study_id)
        archive = export_archive(study, with_files=False)
        language = only(ReportSettings, study).language or language_of(translation.get_language()).code
        names = [REPORT, *(name for name, each in PUBLICATIONS.items() if each.offered(study))]
        wanted = [Options(each, document=name) for name in names for each in LANGUAGES]
        for index, options in enumerate(wanted):
            progress(0.1 + 0.3 * index / len(wanted), _("Freezing the study and its reports…"))
            cover = _cover(order, now, options.language)
            reports[_key(options)] = build_document(study.id, options.language, cover, options=options)
    is_large = len(archive["records"]["row"]) > _MOST_ROWS_AT_ONCE
    rendered = {} if is_large else dict(_rendered(reports[language], Options(language), progress))
    parts = {}
    for part in (part for report in reports.values() for part in large_parts(report)):
        content = part["data"].encode()
        part["data"] = _digest(content)
        parts[part["data"]] = content
    files = {"archive": packed(archive), "reports": packed(reports)}
    facts: Values = {name: _digest(content) for name, content in files.items()}
    facts |= {
        "issued_by": order.issuer,
        "issued": now,
        "sequence": study.sequence,
        "approver": order.approver,
    }
    facts["attachments"] = sorted({*files_cited(archive, besides="revision"), *parts})
    return Outcome({"frozen": Frozen(order.values, facts, [*files.values(), *parts.values()], rendered)})


def _cover(order: _Order, now: datetime, language: str) -> documents.Revision:
    is_approved, today = order.approval == "approved", timezone.localdate(now).isoformat()
    name = order.issuer if is_approved else order.values["approved_by"]
    with translation.override(language):
        return documents.Revision(
            label=order.values["label"],
            description=order.values["description"],
            issuer=order.issuer,
            approver=name and approval_in_words(order.approval, name),
            approved_on=today if is_approved else "",
            date=today,
        )


def _rendered(report: documents.Document, options: Options, progress: Progress) -> Iterator[tuple[str, File]]:
    for index, format_name in enumerate(_MADE_AT_ONCE):
        progress(0.4 + 0.6 * index / len(_MADE_AT_ONCE), format_labels()[format_name])
        yield issued.variant_of(format_name, options), render(report, format_name, options)


def _key(options: Options) -> str:
    return options.language if options.document == REPORT else f"{options.document}/{options.language}"


def _export(progress: Progress, revision_id: int, format_name: str, options: Options) -> Outcome:
    revision = Revision.objects.get(pk=revision_id)
    study_id = revision.study_id
    try:
        if format_name == "opha":
            return Outcome(file=opha_file(frozen_archive(study_id, revision.archive), revision.label))
        if format_name == "json":
            archive = unpacked(study_id, revision.archive)
            cited = files_cited(archive)
            archive["files"] = {each: b64encode(StoredFile.read(study_id, each)).decode() for each in cited}
            return Outcome(file=archive_file(archive, archive["study"]["title"], revision.label))
        reports = unpacked(study_id, revision.reports)
        if options.document != REPORT and (_key(options) not in reports or format_name == "csv"):
            raise Invalid({"document": _("This revision was issued without that document.")})
        # It may have been issued before Guideword had this language.
        report: Any = reports.get(_key(options)) or next(iter(reports.values()), {})
        for part in large_parts(report):
            part["data"] = StoredFile.read(study_id, part["data"]).decode()
        return Outcome(file=render(report, format_name, options, progress))
    except (LookupError, TypeError, ValueError, AttributeError, StoredFile.DoesNotExist):
        if revision.imported:
            raise Unreadable from None
        raise


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
