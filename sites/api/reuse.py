"""Templates, a site's library, and copying nodes."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.models import User
from hazop.api.base import RecordViewSet, user_of, write_once
from hazop.api.documentation import IDEMPOTENCY_KEY, refusals
from hazop.services.errors import Invalid
from hazop.services.kinds import Values
from hazop.services.sites import sites_of
from hazop.services.writer import Writer, writing
from sites.api.base import SiteRecordViewSet
from sites.methods.equipment import equipment
from sites.models import CopiedRow, Provenance, SiteEntry, Template
from sites.services import library, taking, templates
from sites.services.copying import copy_nodes
from sites.services.effects import described_effects
from sites.services.offers import COLUMNS, offered
from sites.services.records import study_for

AN_OBJECT = {200: OpenApiTypes.OBJECT} | refusals()


def _checked(shape: type[serializers.Serializer[Any]], data: Any) -> Values:
    sent = shape(data=data)
    if not sent.is_valid():
        raise Invalid(sent.errors)
    return dict(sent.validated_data)


class TemplateSerializer(serializers.ModelSerializer[Template]):
    study = serializers.IntegerField(write_only=True, help_text="The study to take the set-up from.")

    class Meta:
        model = Template
        fields = ("id", "key", "version", "name", "site", "study", "method", "changed")
        read_only_fields = ("key", "version", "method", "changed")


class TemplateUploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    site = serializers.IntegerField(required=False)


class TemplateViewSet(SiteRecordViewSet):
    """With no `site`, a template is its maker's own. A site's are kept by its managers."""

    serializer_class = TemplateSerializer
    fixed = ("site",)

    def visible(self, user: User) -> QuerySet[Template]:
        return templates.templates_of(user)

    def make(self, user: User, values: Values) -> Template:
        return templates.make_template(user, values)

    def change(self, user: User, record: Template, values: Values) -> Template:
        return templates.change_template(user, record, values)

    def remove(self, user: User, record: Template) -> None:
        templates.delete_template(user, record)

    @extend_schema(responses=AN_OBJECT)
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponse:
        """The template as a file, for `templates/upload/` on another computer."""
        return templates.template_file(self.get_object())

    @extend_schema(request=TemplateUploadSerializer, responses={201: TemplateSerializer} | refusals())
    @action(detail=False, methods=["post"], parser_classes=[MultiPartParser])
    def upload(self, request: Request) -> Response:
        """A template that is there already is brought up to date."""
        template = templates.read_template(
            user_of(request), request.FILES.get("file"), request.data.get("site")
        )
        return Response(TemplateSerializer(template).data, 201)


class SiteEntrySerializer(serializers.ModelSerializer[SiteEntry]):
    library = serializers.CharField(help_text="`events`, `layers` or `device_types`.")
    values = serializers.DictField(
        help_text="As in `lopa-library-entries/` or `device-types/`. `name` and `source` are required."
    )

    class Meta:
        model = SiteEntry
        fields = ("id", "version", "site", "library", "code", "values")
        read_only_fields = ("version",)
        validators: list[Any] = []


class SiteEntryViewSet(SiteRecordViewSet):
    """With the `code` of a shipped entry, it takes that one's place in the studies that take it."""

    serializer_class = SiteEntrySerializer
    fixed = ("site", "library", "code")

    def visible(self, user: User) -> QuerySet[SiteEntry]:
        return SiteEntry.objects.filter(site__in=sites_of(user).values("id")).order_by("id")

    def make(self, user: User, values: Values) -> SiteEntry:
        return library.add_entry(user, values.pop("site", None), values)

    def change(self, user: User, record: SiteEntry, values: Values) -> SiteEntry:
        return library.change_entry(user, record, values)

    def remove(self, user: User, record: SiteEntry) -> None:
        library.delete_entry(user, record)


class ProvenanceViewSet(RecordViewSet):
    """The template and the entries of its site's library that a study copied."""

    model = Provenance
    http_method_names = ["get", "head", "options"]


class CopiedRowViewSet(RecordViewSet):
    model = CopiedRow


def _standing(each: taking.Standing) -> Values:
    return {"entry": SiteEntrySerializer(each.entry).data, "state": each.state, "ours": each.ours}


class StudyLibrary(APIView):
    @extend_schema(responses=AN_OBJECT, operation_id="studies_site_library_list")
    def get(self, request: Request, study_id: int) -> Response:
        """Each entry of the site, with its `state` here: `available`, `current`, `changed` or `own`."""
        study = study_for(user_of(request), study_id)
        origin = templates.template_origin(study, user_of(request))
        return Response({"results": list(map(_standing, taking.standings(study))), "template": origin})


class TakingSerializer(serializers.Serializer[Any]):
    keep = serializers.BooleanField(default=False, help_text="Keeps the study's copy, and ends the notice.")
    version = serializers.IntegerField(required=False, help_text="Of the entry, as it was looked at.")


class StudyEntry(APIView):
    @extend_schema(responses=AN_OBJECT)
    def get(self, request: Request, study_id: int, entry_id: int) -> Response:
        """With the `scenarios` and `functions` that taking the entry would change."""
        study = study_for(user_of(request), study_id)
        standing = taking.standing_of(study, entry_id)
        return Response(_standing(standing) | described_effects(study, user_of(request), entry_id))

    @extend_schema(
        request=TakingSerializer, parameters=[IDEMPOTENCY_KEY], responses=AN_OBJECT | refusals(412, 422)
    )
    def post(self, request: Request, study_id: int, entry_id: int) -> Response:
        """Takes the entry into the study. What used its earlier copy follows."""
        sent = _checked(TakingSerializer, request.data)

        def act(writer: Writer) -> Values:
            standing = taking.standing_of(writer.study, entry_id, sent.get("version"))
            (taking.keep_own if sent["keep"] else taking.take)(writer, standing)
            return _standing(taking.standing_of(writer.study, entry_id))

        return write_once(request, writing(user_of(request), study_id), act)


class CopyNodesSerializer(serializers.Serializer[Any]):
    source = serializers.IntegerField(help_text="The study to copy from.")  # type: ignore[assignment]
    nodes = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=10**18), max_length=1000
    )
    tags = serializers.DictField(
        child=serializers.CharField(max_length=300),
        default=dict,
        help_text='Old and new: tags, words, or patterns such as `{"*A": "*B"}`.',
    )
    matrix_moves = serializers.DictField(default=dict, help_text='Such as `{"severity": {"5": "IV"}}`.')


class CopyNodes(APIView):
    @extend_schema(
        request=CopyNodesSerializer,
        parameters=[IDEMPOTENCY_KEY],
        responses={201: OpenApiTypes.OBJECT} | refusals(422),
    )
    def post(self, request: Request, study_id: int) -> Response:
        """Adds copies of another study's nodes. Each row is marked in `copied-rows/` until it is reviewed."""

        def act(writer: Writer) -> Values:
            sent = _checked(CopyNodesSerializer, request.data)
            source = study_for(writer.user, sent["source"], "source")
            return copy_nodes(writer, source, sent["nodes"], sent["tags"], sent["matrix_moves"])

        return write_once(request, writing(user_of(request), study_id), act, 201)


class Offers(APIView):
    @extend_schema(
        parameters=[
            OpenApiParameter("column", str, enum=list(COLUMNS), required=True),
            OpenApiParameter("q", str),
        ],
        responses=AN_OBJECT,
    )
    def get(self, request: Request, study_id: int) -> Response:
        """Texts for a cell, from the caller's other studies and the libraries by kind of equipment."""
        user, query = user_of(request), request.query_params
        study = study_for(user, study_id)
        if query.get("column") not in COLUMNS:
            raise Invalid({"column": _("Use one of: %(codes)s.") % {"codes": ", ".join(COLUMNS)}})
        return Response({"results": offered(user, study, query["column"], query.get("q", ""))})


class EquipmentLibraries(APIView):
    @extend_schema(responses=AN_OBJECT)
    def get(self, request: Request) -> Response:
        """Model-written causes, consequences and safeguards, in the language of `Accept-Language`."""
        kinds = equipment(get_language())
        return Response({"results": [{"code": each.code, "name": each.name, **each.texts} for each in kinds]})
