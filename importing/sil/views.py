"""The page and the API route that take such a spreadsheet."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.models import User
from hazop.api.base import user_of
from hazop.api.documentation import refusals
from hazop.models import Role, Study, has_role
from hazop.services.errors import Forbidden, Invalid, Refused
from hazop.services.writer import writing
from hazop.spreadsheets.delimited import csv_file
from hazop.spreadsheets.tables import table_of
from hazop.views.access import in_study, signed_in_user
from hazop.views.pages import study_page
from importing.reading import Choices
from importing.sil.device_types import DEVICE_TYPES
from importing.sil.loading import Loaded, Loader, load, read_rows, table_in
from importing.sil.service_events import SERVICE_EVENTS
from importing.tasks import wait_for
from importing.uploads import source_of

# With the tab that lists such records.
_LOADERS = {
    "device-types": (DEVICE_TYPES, "sil-device-types"),
    "service-events": (SERVICE_EVENTS, "sil-service"),
}


def _load(user: User, study: Study, loader: Loader, file: UploadedFile | None) -> Loaded:
    """Sending a file twice changes nothing more."""
    if not has_role(study.role, Role.EDITOR):
        raise Forbidden
    if file is None:
        raise Invalid({"file": _("This is required.")})
    table = table_in(wait_for(read_rows, source_of(file, Choices())).result["sheets"], loader)
    with writing(user, study.id) as writer:
        return load(writer, loader, table)


@require_http_methods(["GET", "POST"])
@in_study(Role.EDITOR)
def page(request: HttpRequest, study: Study, what: str) -> HttpResponse:
    user = signed_in_user(request)
    if what not in _LOADERS or user is None:
        raise Http404
    loader, tab = _LOADERS[what]
    if "blank" in request.GET:
        content = csv_file(table_of(dict.fromkeys(loader.columns(), 30), []), get_language())
        disposition = {"Content-Disposition": f'attachment; filename="{what}.csv"'}
        return HttpResponse(content, content_type="text/csv", headers=disposition)
    context: dict[str, Any] = {"what": what, "back": tab, "columns": loader.columns()}
    if request.method == "POST":
        try:
            loaded = _load(user, study, loader, request.FILES.get("file"))
            context |= {"counts": dict(loaded.counts), "warnings": loaded.warnings}
        except Refused as refusal:
            errors = refusal.errors.get("file") if isinstance(refusal, Invalid) else None
            context["refusals"] = errors if isinstance(errors, list) else [str(refusal)]
    return study_page(request, study, "importing/sil.html", context, tab=tab)


class SilSpreadsheet(serializers.Serializer[Any]):
    file = serializers.FileField(help_text="A workbook or a CSV file.")


class SilRecordsLoaded(serializers.Serializer[Any]):
    created = serializers.IntegerField()
    updated = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    warnings = serializers.ListField(child=serializers.CharField())


class Import(APIView):
    parser_classes = [MultiPartParser]
    what = ""

    @extend_schema(request=SilSpreadsheet, responses={200: SilRecordsLoaded} | refusals())
    def post(self, request: Request, study_id: int) -> Response:
        """All of the spreadsheet's rows, or none. What the study has already is not added again."""
        study = get_object_or_404(Study.objects.visible_to(user_of(request)), pk=study_id)
        loaded = _load(user_of(request), study, _LOADERS[self.what][0], request.FILES.get("file"))
        return Response({**loaded.counts, "warnings": loaded.warnings})
