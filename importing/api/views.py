import json
from dataclasses import replace
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_list_or_404, get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView
from rest_framework.viewsets import GenericViewSet

from hazop.api.base import user_of
from hazop.api.documentation import IDEMPOTENCY_KEY, refusals
from hazop.methods.presets import PRESETS
from hazop.models import Study
from hazop.services.errors import Invalid
from hazop.services.receipts import receipt_for
from hazop.study_methods.rewording import speaking
from importing.mappings import mapping_named, save_mapping
from importing.messages import refusing_unreadable, worded
from importing.models import ImportMapping, ImportRecord
from importing.notes import clear_warnings, listed_warnings
from importing.preview import ROWS_SHOWN
from importing.reading import Choices
from importing.sources import Source
from importing.tasks import import_task, preview_task, wait_for
from importing.uploads import destination, source_of
from jobs.api.views import JobSerializer
from jobs.background import start_job

_CHOICES = (
    "Corrections, as a JSON object with any of `sheets`, `header_rows`, `columns`, `matrix`, `levels`, "
    "`method`, `day_first`, `encoding` and `keep_numbers`."
)


class SourceSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(
        allow_empty_file=True,
        help_text="Up to 50 MB, or 128 MB of Guideword JSON. Its content tells its format.",
    )
    matrix = serializers.ChoiceField(list(PRESETS), required=False, allow_blank=True)
    mapping = serializers.CharField(required=False, help_text="The name of a saved mapping to start from.")
    choices = serializers.CharField(required=False, help_text=_CHOICES)
    study = serializers.IntegerField(required=False, help_text="Adds the file's nodes to this study.")


class PreviewRequestSerializer(SourceSerializer):
    offset = serializers.IntegerField(
        min_value=0, max_value=10**7, default=0, help_text="Of `rows` and `cells`."
    )
    limit = serializers.IntegerField(min_value=0, max_value=1000, default=ROWS_SHOWN)
    sheet = serializers.CharField(
        required=False,
        allow_blank=True,
        help_text="The sheet whose `cells` to give. A CSV file's has no name.",
    )


class ImportLedgerSerializer(serializers.Serializer[Any]):
    """What became of the cells that hold anything. The five outcomes add up to `cells`."""

    cells = serializers.IntegerField()
    field = serializers.IntegerField()
    extra = serializers.IntegerField()
    note = serializers.IntegerField()
    passed_over = serializers.IntegerField()
    unaccounted = serializers.IntegerField()
    reasons = serializers.DictField(child=serializers.IntegerField(), help_text="Why cells were passed over.")


class ImportRequestSerializer(SourceSerializer):
    save_mapping = serializers.CharField(max_length=100, default="", help_text="Saves it under this name.")
    background = serializers.BooleanField(
        default=False, help_text="Answers 202 at once, with a job whose `result` will be the usual answer."
    )


class ImportedSerializer(serializers.Serializer[Any]):
    study = serializers.IntegerField()
    warnings = serializers.ListField(child=serializers.CharField())
    ledger = ImportLedgerSerializer(allow_null=True, required=False)


class ImportProblemSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    sheet = serializers.CharField()
    row = serializers.IntegerField(allow_null=True)
    column = serializers.CharField()
    place = serializers.CharField(help_text="The sheet, row and column in words.")
    message = serializers.CharField()


class ImportPreviewSerializer(serializers.Serializer[Any]):
    problem = ImportProblemSerializer(allow_null=True, help_text="Why an import would be refused.")
    format = serializers.CharField(allow_null=True)
    encoding = serializers.CharField(allow_null=True)
    study = serializers.DictField(allow_null=True, help_text="Its title, method, matrix and extra columns.")
    counts = serializers.DictField(child=serializers.IntegerField(), allow_null=True)
    sheets = serializers.ListField(child=serializers.DictField(), help_text="Verdict, header and columns.")
    levels = serializers.ListField(child=serializers.DictField(), help_text="Each level's text and code.")
    warnings = ImportProblemSerializer(many=True)
    rows = serializers.ListField(child=serializers.DictField(), help_text="From `offset`.")
    ledger = ImportLedgerSerializer(allow_null=True)
    extents = serializers.ListField(child=serializers.DictField(), help_text="Each sheet's name and rows.")
    cells = serializers.ListField(child=serializers.DictField(), help_text="Lines of `sheet`, with fates.")


class ImportWarningSerializer(ImportProblemSerializer):
    id = serializers.CharField()
    cleared_by = serializers.CharField()
    cleared = serializers.DateTimeField(allow_null=True, help_text="When, if it has been.")


class ImportRecordSerializer(serializers.ModelSerializer[Any]):
    warnings = ImportWarningSerializer(many=True)
    ledger = ImportLedgerSerializer(allow_null=True)

    class Meta:
        model = ImportRecord
        fields = [
            "study",
            "file_name",
            "sha256",
            "format",
            "user",
            "time",
            "warnings",
            "open_warnings",
            "ledger",
        ]


class StudyImportSerializer(ImportRecordSerializer):
    later = ImportRecordSerializer(many=True, help_text="The files that were added to it afterwards.")

    class Meta(ImportRecordSerializer.Meta):
        fields = [*ImportRecordSerializer.Meta.fields, "later"]


class ClearWarningsSerializer(serializers.Serializer[Any]):
    warnings = serializers.ListField(
        child=serializers.CharField(),
        max_length=20_000,
        required=False,
        help_text="Their ids. By default, all.",
    )
    cleared = serializers.BooleanField(default=True, help_text="False brings them back.")


def _sent(request: Request, takes: type[SourceSerializer]) -> tuple[Source, dict[str, Any]]:
    form = takes(data=request.data)
    form.is_valid(raise_exception=True)
    sent = form.validated_data
    choices = mapping_named(user_of(request), sent["mapping"]) if "mapping" in sent else Choices()
    try:
        corrections = json.loads(sent.get("choices", "{}"))
    except (ValueError, RecursionError):
        raise Invalid({"choices": _("This must be an object.")}) from None
    with refusing_unreadable():
        choices = choices.corrected_by(Choices.from_json(corrections))
    into = destination(user_of(request), sent.get("study"))
    return source_of(sent["file"], replace(choices, matrix=sent.get("matrix") or choices.matrix), into), sent


class Imports(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        request=ImportRequestSerializer,
        parameters=[IDEMPOTENCY_KEY],
        responses={201: ImportedSerializer, 202: JobSerializer} | refusals(422),
    )
    def post(self, request: Request) -> Response:
        """Makes a study from a file, or adds its nodes to `study`, all or nothing."""
        source, sent = _sent(request, ImportRequestSerializer)
        user, key = user_of(request), request.headers.get("Idempotency-Key")
        arguments = (user.id, receipt_for(request.path, key) if key else None, sent["save_mapping"])
        if sent["background"]:
            return Response(
                JobSerializer(start_job(user, source.name, import_task, source, *arguments)).data, 202
            )
        return Response(wait_for(import_task, source, *arguments).result, 201)


class ImportPreview(APIView):
    parser_classes = [MultiPartParser]
    stores_nothing = True

    @extend_schema(request=PreviewRequestSerializer, responses={200: ImportPreviewSerializer} | refusals())
    def post(self, request: Request) -> Response:
        """What an import would understand of the file. Nothing is stored."""
        source, sent = _sent(request, PreviewRequestSerializer)
        window = slice(sent["offset"], sent["offset"] + sent["limit"])
        preview = wait_for(preview_task, source, window, sent.get("sheet")).result
        problem = preview["problem"] and worded(preview["problem"])
        with speaking(preview["study"] and preview["study"]["method"]):
            return Response(preview | {"problem": problem, "warnings": [*map(worded, preview["warnings"])]})


def _imports_of(request: Request, study_id: int) -> Response:
    study = get_object_or_404(Study.objects.visible_to(user_of(request)), pk=study_id)
    first, *later = get_list_or_404(ImportRecord.objects.order_by("id"), study=study)
    with speaking(study.method):
        for record in (first, *later):
            record.warnings = listed_warnings(record)
    vars(first)["later"] = later
    return Response(StudyImportSerializer(first).data)


class StudyImport(APIView):
    @extend_schema(responses={200: StudyImportSerializer} | refusals())
    def get(self, request: Request, study_id: int) -> Response:
        """The files that a study was imported from, and their warnings. 404 for a study that was not."""
        return _imports_of(request, study_id)


class ClearImportWarnings(APIView):
    @extend_schema(request=ClearWarningsSerializer, responses={200: StudyImportSerializer} | refusals())
    def post(self, request: Request, study_id: int) -> Response:
        """Marks warnings as dealt with. They are kept, with who cleared them and when."""
        form = ClearWarningsSerializer(data=request.data)
        form.is_valid(raise_exception=True)
        ids = form.validated_data.get("warnings")
        clear_warnings(
            user_of(request),
            study_id,
            None if ids is None else set(ids),
            cleared=form.validated_data["cleared"],
        )
        return _imports_of(request, study_id)


class ImportMappingSerializer(serializers.ModelSerializer[Any]):
    choices = serializers.DictField(help_text=_CHOICES)
    columns = serializers.ListField(
        child=serializers.CharField(max_length=500),
        max_length=1000,
        default=list,
        help_text="The preview page applies the mapping to a file with these column names.",
    )

    class Meta:
        model = ImportMapping
        fields = ["id", "name", "choices", "columns", "saved"]
        read_only_fields = ["saved"]

    def create(self, validated_data: dict[str, Any]) -> ImportMapping:
        with refusing_unreadable():
            choices = Choices.from_json(validated_data["choices"])
        user = user_of(self.context["request"])
        return save_mapping(user, validated_data["name"], choices, validated_data["columns"])


@extend_schema_view(
    list=extend_schema(responses={200: ImportMappingSerializer} | refusals()),
    retrieve=extend_schema(responses={200: ImportMappingSerializer} | refusals()),
    create=extend_schema(responses={201: ImportMappingSerializer} | refusals()),
    destroy=extend_schema(responses={204: None} | refusals()),
)
class ImportMappingViewSet(
    mixins.ListModelMixin,
    mixins.RetrieveModelMixin,
    mixins.CreateModelMixin,
    mixins.DestroyModelMixin,
    GenericViewSet[ImportMapping],
):
    """The caller's saved corrections. Posting a name again replaces that mapping."""

    serializer_class = ImportMappingSerializer
    lookup_value_regex = "[0-9]{1,18}"

    def get_queryset(self) -> QuerySet[ImportMapping]:
        if getattr(self, "swagger_fake_view", False):
            return ImportMapping.objects.none()
        return user_of(self.request).import_mappings.order_by("name")
