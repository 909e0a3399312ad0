"""Files that show what was done about a recommendation."""

from collections.abc import Collection

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from audit.models import Evidence
from audit.services.file_types import checked_type
from hazop.models import Change, Recommendation, StoredFile
from hazop.services.errors import Forbidden, Invalid, Refused
from hazop.services.kinds import Kind, kind_of
from hazop.services.recommendations import may_answer
from hazop.services.writer import Writer

MOST_FILES = 20


class EvidenceKind(Kind[Evidence]):
    name = "evidence"
    model = Evidence
    inputs = ("recommendation", "name", "digest")
    recorded = ("author", "added")
    results = (*recorded, "media_type", "size")
    parent = "recommendation"
    files = ("digest",)

    def allows(self, writer: Writer, record: Evidence, fields: Collection[str] | None) -> bool:
        """Evidence is added or removed, never changed. An owner may remove only what they added."""
        if fields is not None:
            # Whose action it is can be told only in `prepare`.
            return record._state.adding
        is_own = record.author == writer.user.username and may_answer(writer, record.recommendation)
        return is_own or super().allows(writer, record, fields)

    def allows_when_closed(self, change: Change) -> bool:
        return True

    def prepare(self, writer: Writer, record: Evidence, changed: Collection[str]) -> None:
        _check_may_attach(writer, record.recommendation)
        if record.recommendation.evidence.count() >= MOST_FILES:
            raise Invalid({"file": _("An action has at most %d files of evidence.") % MOST_FILES})
        try:
            content = StoredFile.read(writer.study.id, record.digest)
        except StoredFile.DoesNotExist:
            raise Invalid({"digest": _("This study has no such file.")}) from None
        record.media_type, record.size = checked_type(record.name, content), len(content)
        record.author = record.author or writer.user.username

    def check_deletion(self, writer: Writer, record: Evidence) -> None:
        if record.recommendation.status == Recommendation.Status.VERIFIED:
            raise Refused(_("This evidence has been verified. Change the action's status first."))


def attach(writer: Writer, recommendation: Recommendation, name: str, content: bytes) -> Evidence:
    """The same file under the same name is attached once, however often it is sent."""
    _check_may_attach(writer, recommendation)
    values = {"name": name, "digest": StoredFile.keep(writer.study, content)}
    attached = recommendation.evidence.filter(**values).first()
    return attached or writer.create(Evidence, values | {"recommendation": recommendation})


def download(evidence: Evidence) -> HttpResponse:
    """Never shown in the page, so nothing in a file can act in a member's name."""
    response = HttpResponse(StoredFile.read(evidence.study_id, evidence.digest), "application/octet-stream")
    response["Content-Disposition"] = content_disposition_header(True, evidence.name) or ""
    response["Cache-Control"] = "private, no-store"
    return response


def _check_may_attach(writer: Writer, recommendation: Recommendation) -> None:
    if not kind_of(Recommendation).allows(writer, recommendation, ["response"]):
        raise Forbidden
