from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from audit.check.findings import RULES, Level, Place
from audit.check.run import Outcome, outcomes_for
from audit.check.selection import FindingFilters, read_filters, selected, tally
from audit.links import cell_link
from audit.models import Waiver
from audit.services.merging import merge_safeguards
from audit.services.waivers import waive
from hazop.api.base import RecordViewSet, user_of
from hazop.api.documentation import IDEMPOTENCY_KEY, IF_MATCH, refusals
from hazop.api.registers import SafeguardViewSet
from hazop.models import Safeguard, Study
from hazop.services.kinds import Values
from hazop.services.writer import Writer
from hazop.study_methods.rewording import speaking


class CellSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(help_text="The kind of record, as in the change log.")
    record = serializers.IntegerField(help_text="Its id.")
    number = serializers.CharField(help_text="Such as 1.2.3.1.")
    text = serializers.CharField()
    column = serializers.CharField()
    link = serializers.URLField(help_text="Opens the cell in the browser.")


class RelatedCellSerializer(CellSerializer):
    value = serializers.CharField()


class FindingSerializer(CellSerializer):
    id = serializers.CharField(help_text="Stays the same while rows move.")
    rule = serializers.ChoiceField(list(RULES))
    level = serializers.ChoiceField(Level.values)
    title = serializers.CharField()
    message = serializers.CharField()
    facts = serializers.CharField(help_text="A fingerprint of what the finding rests on.")
    related = RelatedCellSerializer(many=True, help_text="All the cells, where several disagree.")
    waiver = serializers.IntegerField(allow_null=True)
    lapsed_waiver = serializers.IntegerField(allow_null=True, help_text="One that was given for other facts.")


class TallySerializer(serializers.Serializer[Any]):
    rule = serializers.ChoiceField(list(RULES))
    level = serializers.ChoiceField(Level.values)
    title = serializers.CharField()
    open = serializers.IntegerField()
    waived = serializers.IntegerField()


class CheckView(GenericAPIView[Any]):
    filter_backends = ()

    def study(self, study_id: int) -> Study:
        return get_object_or_404(Study.objects.visible_to(user_of(self.request)), pk=study_id)


class Findings(CheckView):
    @extend_schema(
        operation_id="studies_findings_list",
        parameters=[FindingFilters],
        responses={200: FindingSerializer(many=True)} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """What an auditor would find in the study as it stands, the major findings first."""
        study = self.study(id)
        outcomes: Any = selected(outcomes_for(user_of(request), study), read_filters(request.query_params))
        page = self.paginate_queryset(outcomes) or []
        with speaking(study.method):
            return self.get_paginated_response([self._finding(id, outcome) for outcome in page])

    def _finding(self, study_id: int, outcome: Outcome) -> Values:
        finding, waiver, lapsed = outcome
        return {
            "id": finding.id,
            "rule": finding.rule,
            "level": RULES[finding.rule].level,
            "title": str(RULES[finding.rule].title),
            "message": finding.message,
            **self._cell(study_id, finding.place, finding.column, finding.line),
            "facts": finding.fingerprint,
            "related": [
                self._cell(study_id, place, column) | {"value": str(value)}
                for place, column, value in finding.related
            ],
            "waiver": waiver and waiver.id,
            "lapsed_waiver": lapsed and lapsed.id,
        }

    def _cell(self, study_id: int, place: Place, column: str, line: str = "") -> Values:
        link = self.request.build_absolute_uri(cell_link(study_id, place, column, line))
        named = {"kind": place.kind, "record": place.id, "number": place.number, "text": place.text}
        return named | {"column": column, "link": link}


class Tally(CheckView):
    pagination_class = None

    @extend_schema(responses={200: TallySerializer(many=True)} | refusals())
    def get(self, request: Request, id: int) -> Response:
        """Every rule of the study check, with its count of findings."""
        study = self.study(id)
        with speaking(study.method):
            return Response(
                [
                    rule | {"title": str(rule["title"])}
                    for rule in tally(outcomes_for(user_of(request), study))
                ]
            )


class WaiverViewSet(RecordViewSet):
    """A waiver hides its finding until the facts change. It cannot be edited: delete it, or post another."""

    model = Waiver
    http_method_names = ["get", "post", "delete", "head", "options"]
    declared = {
        "finding": serializers.CharField(help_text="The `id` of a finding."),
        "facts": serializers.CharField(
            required=False, help_text="The finding's `facts` as you read them. If they have changed: 409."
        ),
        "text": serializers.CharField(read_only=True),
    }

    def create_record(self, writer: Writer) -> Waiver:
        return waive(writer, self.sent_values(writer))


class MergeSerializer(serializers.Serializer[Any]):
    others = serializers.ListField(child=serializers.IntegerField(), help_text="These are deleted.")
    values = serializers.DictField(
        default=dict, help_text="Fields for the one that is kept. Needed where they differ, as in `pfd`."
    )


class SafeguardMergeViewSet(SafeguardViewSet):
    @extend_schema(
        request=MergeSerializer,
        parameters=[IDEMPOTENCY_KEY, IF_MATCH],
        responses={200: SafeguardViewSet().serializer_class} | refusals(412, 422),
    )
    def merge(self, request: Request, pk: int) -> Response:
        """Moves all that cites the others to this safeguard, as one edit that can be undone.

        The answer also has `lapsed_waivers`: what each waiver that no longer holds was for.
        """
        sent = MergeSerializer(data=request.data)
        sent.is_valid(raise_exception=True)

        def act(writer: Writer, kept: Safeguard) -> Values:
            lapsed = merge_safeguards(
                writer, kept, sent.validated_data["others"], sent.validated_data["values"]
            )
            return self.stored(writer, kept) | {"lapsed_waivers": lapsed}

        return self.act_on_record(act)
