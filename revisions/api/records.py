from collections.abc import Sequence
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from hazop.api.base import RecordViewSet, user_of, write_once
from hazop.api.documentation import refusals
from hazop.models import Study
from hazop.services.kinds import Values
from hazop.services.writer import writing
from jobs.responses import attachment
from reports import issued
from reports.api.views import EXPORT_PARAMETERS, FILES, job_started
from reports.options import read_options
from revisions.models import Approval, Closure, Revalidation, Review, Revision
from revisions.services.issuing import export_revision, freeze, issue, start_issuing
from revisions.services.reviews import progress

_READ = ["get", "head", "options"]


class IssueOptionsSerializer(serializers.Serializer[Any]):
    freeze_numbers = serializers.BooleanField(
        default=False,
        write_only=True,
        help_text="First freezes the study's numbers, so that none shifts afterwards.",
    )


class IssuedFileSerializer(serializers.Serializer[Any]):
    document = serializers.CharField()
    format = serializers.CharField()
    language = serializers.CharField()
    options = serializers.ListField(child=serializers.CharField())
    name = serializers.CharField()
    size = serializers.IntegerField()
    sha256 = serializers.CharField()


class RevisionViewSet(RecordViewSet):
    """The whole study, frozen under a label. A facilitator issues it, and nobody changes or deletes it.

    With the header `Prefer: respond-async`, a POST answers 202 at once, with a job that shows the progress.
    """

    model = Revision
    http_method_names = [*_READ, "post"]
    related = ("signed_approval",)
    declared = {
        **IssueOptionsSerializer().get_fields(),
        "approval_state": serializers.ChoiceField(
            ["none", "typed", "awaiting", "approved"],
            read_only=True,
            help_text="`typed`: `approved_by` is only a name. `awaiting`: it names a member, the `approver`.",
        ),
        "approval": serializers.CharField(read_only=True, help_text="The same, in words."),
        "approved_on": serializers.DateField(read_only=True, allow_null=True),
        "attachments": serializers.ListField(child=serializers.CharField(), read_only=True),
        "files": IssuedFileSerializer(many=True, read_only=True),
        "imported": serializers.BooleanField(
            read_only=True, help_text="It came in a file: it was not issued here."
        ),
    }

    def present(self, records: Sequence[Revision]) -> list[Values]:
        files = issued.files_by_source({each.study_id for each in records})
        pairs = zip(records, super().present(records), strict=True)
        return [values | {"files": files[each.study_id, each.reports]} for each, values in pairs]

    def more_about(self, record: Revision) -> Values:
        more = {name: getattr(record, name) for name in ("imported", "approval_state", "approval")}
        approved_on = record.approved_on and record.approved_on.isoformat()
        return super().more_about(record) | more | {"approved_on": approved_on}

    def create(self, request: Request) -> Response:
        user = user_of(request)
        study = Study.objects.visible_to(user).get(pk=self._study_of_new_record())
        asked = IssueOptionsSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        sent, with_numbers = self.sent_values(None), asked.validated_data["freeze_numbers"]
        if "respond-async" in request.headers.get("Prefer", ""):
            return job_started(start_issuing(user, study, sent, with_numbers=with_numbers))
        frozen = freeze(user, study, sent, with_numbers=with_numbers)
        return write_once(request, writing(user, study.id), lambda w: self.stored(w, issue(w, frozen)), 201)

    @extend_schema(parameters=EXPORT_PARAMETERS, responses=FILES | refusals())
    @action(detail=True, url_path="export/(?P<format_name>[^/.]+)")
    def export(self, request: Request, pk: str, format_name: str) -> HttpResponse:
        """The study as a file, with the figures as they were issued."""
        return attachment(export_revision(self.get_object(), format_name, read_options(request.query_params)))


class ApprovalViewSet(RecordViewSet):
    """The member whom a revision names as its approver approves it, by adding one of these."""

    model = Approval
    http_method_names = [*_READ, "post"]


class ClosureViewSet(RecordViewSet):
    """A facilitator closes a study, or reopens it with a reason, by adding one of these."""

    model = Closure
    http_method_names = [*_READ, "post"]


class ReviewProgressSerializer(serializers.Serializer[Any]):
    pending = serializers.IntegerField()
    confirmed = serializers.IntegerField()
    changed = serializers.IntegerField()
    added = serializers.IntegerField()


class RevalidationViewSet(RecordViewSet):
    """What a revalidation remembers of its origin. `POST studies/ID/revalidate/` starts one."""

    model = Revalidation
    http_method_names = _READ
    declared = {"progress": ReviewProgressSerializer(read_only=True)}

    def more_about(self, record: Revalidation) -> Values:
        return super().more_about(record) | {"progress": progress(record.study_id)}


class ReviewViewSet(RecordViewSet):
    """One for each row that a revalidation copied. Set `confirmed`; `state` follows that, and the row."""

    model = Review
    http_method_names = [*_READ, "patch"]
