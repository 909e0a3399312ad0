from contextlib import suppress
from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fuzzyrisk.furia import ACCIDENTS, FuriaError, default_model, inputs_needed
from hazop.api.base import RecordViewSet, user_of
from hazop.api.calculators import Calculator
from hazop.api.documentation import refusals
from hazop.models import Study
from hazop.services.errors import Invalid
from hazop.services.kinds import Values
from hazop.services.numbers import Frequency, Number
from hazop.services.writer import Writer
from screening.api import serializers as shapes
from screening.fields import parse_small_number
from screening.models import FuriaModel, Screening, Substance
from screening.services.furia_models import flags_of, model_of
from screening.services.refusals import refusal_in_words
from screening.services.screenings import outcome, ranked
from screening.services.substances import look_up
from screening.units import read_measure


class ScreeningViewSet(RecordViewSet):
    """FURIA on a row. Only the inputs that its accident needs are read."""

    model = Screening
    related = ("row__cause__deviation__node",)
    filtered_by = {"node": "row__cause__deviation__node"}
    declared = {
        "result": shapes.ScreeningResult(read_only=True),
        "number": serializers.CharField(read_only=True, help_text="The row's number."),
    }

    def more_about(self, record: Screening) -> Values:
        return super().more_about(record) | {"number": record.row.number}

    @action(detail=False)
    def ranked(self, request: Request) -> Response:
        """Incomplete screenings, then the others from the highest risk down."""
        screenings: Any = ranked(self.filter_queryset(self.get_queryset()))
        return self.get_paginated_response(self.present(self.paginate_queryset(screenings) or []))


_shape: Any = vars(ScreeningViewSet)["serializer_class"]
extend_schema(responses={200: _shape(many=True)} | refusals())(ScreeningViewSet.ranked)


class SubstanceViewSet(RecordViewSet):
    """`cas` fills in the properties left out. With no `cas` at all, a new one is looked up by `name`."""

    model = Substance
    declared = {"reference": shapes.LibrarySubstance(read_only=True)}
    match: Values | None = None

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        # The library is slow to load, and no study should be locked meanwhile.
        if self.action in ("create", "partial_update"):
            query = request.data.get("cas", request.data.get("name"))
            with suppress(Invalid):
                self.match = look_up(query) if isinstance(query, str) else None

    def create_record(self, writer: Writer) -> Any:
        values = self.sent_values(writer)
        if self.match and "cas" not in values and not self.match["solution"]:
            if self.match["by_synonym"]:
                message = _(
                    "The library takes this for %(name)s (%(cas)s). Send that CAS number to confirm it, "
                    "or an empty one to type the properties."
                )
                raise Invalid({"cas": message % self.match})
            values["cas"] = self.match["cas"]
        if self.match and values.get("name", self.match["cas"]) == self.match["cas"]:
            values["name"] = self.match["name"]
        return writer.create(Substance, values)

    @extend_schema(
        parameters=[OpenApiParameter("q", str, required=True, description="A name or a CAS number.")],
        responses={200: shapes.SubstanceMatch} | refusals(),
    )
    @action(detail=False, url_path="look-up")
    def look_up(self, request: Request) -> Response:
        """What the library has for a substance. It stores nothing."""
        return Response(look_up(request.query_params.get("q", "")))


class FuriaModelViewSet(RecordViewSet):
    """Where a study's terms and rules differ from the default. Null puts a default back."""

    model = FuriaModel
    declared = {
        "variables": serializers.DictField(child=shapes.FuriaVariable(allow_null=True), required=False),
        "rules": serializers.DictField(
            child=serializers.DictField(child=serializers.CharField(allow_null=True), allow_null=True),
            required=False,
            help_text='Conclusions by module and rule key, as `{"jet_fire": {"very_low/high": "high"}}`.',
        ),
        "flags": shapes.FuriaFlag(many=True, read_only=True),
    }


class StudyDefinition(APIView):
    @extend_schema(responses={200: shapes.FuriaDefinition} | refusals())
    def get(self, request: Request, study_id: int) -> Response:
        """All the FURIA terms and rules that the study uses, each with its origin."""
        model = model_of(get_object_or_404(Study.objects.visible_to(user_of(request)), pk=study_id))
        return Response({**model.definition, "flags": flags_of(model)})


class _Measure(Number):
    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(read_measure(self.field_name or "", data))


class _SmallNumber(_Measure):
    parse = staticmethod(parse_small_number)


_AS_NEEDED: dict[str, Any] = {"required": False, "allow_null": True}


class FuriaInputs(serializers.Serializer[Any]):
    accident = serializers.ChoiceField(ACCIDENTS)
    frequency = Frequency(help_text="A year.")
    inventory_t = _Measure(help_text="All but a jet fire.", **_AS_NEEDED)
    distance_m = _Measure(help_text="To the nearest population. All but contamination.", **_AS_NEEDED)
    lfl_percent = _SmallNumber(help_text="Flash fire and vapour cloud explosion.", **_AS_NEEDED)
    idlh_ppm = _Measure(help_text="Toxic cloud.", **_AS_NEEDED)
    vaporisation_index = _SmallNumber(
        help_text="Boiling point less process temperature. Clouds.", **_AS_NEEDED
    )
    molar_mass = _SmallNumber(help_text="In g/mol. Clouds.", **_AS_NEEDED)


class FuriaCalculator(Calculator):
    """Rates one scenario with the default terms and rules."""

    takes = FuriaInputs
    answers = shapes.FuriaAnswer

    def calculate(self, inputs: dict[str, Any]) -> dict[str, Any]:
        accident = inputs.pop("accident")
        if missing := [name for name in inputs_needed(accident) if inputs.get(name) is None]:
            raise Invalid(dict.fromkeys(missing, _("This accident needs this input.")))
        try:
            return outcome(default_model(), accident, inputs)
        except FuriaError as error:
            raise Invalid({str(error.params["input"]): refusal_in_words(error)}) from None
