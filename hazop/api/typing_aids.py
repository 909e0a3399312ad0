"""What saves typing: find and replace, and a user's abbreviations."""

import re
from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from hazop.api.base import user_of, write_once
from hazop.api.documentation import refusals
from hazop.models import Abbreviations, Study
from hazop.services.kinds import Values
from hazop.services.replacing import replace_all, replacements
from hazop.services.writer import Writer, writing
from hazop.study_methods.rewording import speaking

MOST_ABBREVIATIONS = 500
_SHORT = re.compile(r"[^\W_]{1,20}")


class ReplacementSerializer(serializers.Serializer[Any]):
    find = serializers.CharField(max_length=500, trim_whitespace=False)
    replace = serializers.CharField(max_length=500, trim_whitespace=False, allow_blank=True)
    match_case = serializers.BooleanField(default=False)
    whole_words = serializers.BooleanField(default=False)


class Replacement(APIView):
    @extend_schema(parameters=[ReplacementSerializer], responses={200: OpenApiTypes.OBJECT} | refusals())
    def get(self, request: Request, pk: int) -> Response:
        """The cells that a replacement would change. It stores nothing."""
        study = self._study(pk)
        with speaking(study.method):
            cells = replacements(study, **_valid(ReplacementSerializer(data=request.query_params)))
        return Response({"sequence": study.sequence, "results": cells})

    @extend_schema(request=ReplacementSerializer, responses={200: OpenApiTypes.OBJECT} | refusals())
    def post(self, request: Request, pk: int) -> Response:
        """Replaces a text throughout the study, as one edit."""
        study = self._study(pk)
        wanted = _valid(ReplacementSerializer(data=request.data))

        def act(writer: Writer) -> Values:
            cells = replacements(writer.study, **wanted)
            replace_all(writer, cells)
            return {"results": cells}

        return write_once(request, writing(user_of(request), study.id), act)

    def _study(self, pk: int) -> Study:
        return get_object_or_404(Study.objects.visible_to(user_of(self.request)), pk=pk)


class AbbreviationsSerializer(serializers.Serializer[Any]):
    abbreviations = serializers.DictField(child=serializers.CharField(max_length=500))

    def validate_abbreviations(self, texts: dict[str, str]) -> dict[str, str]:
        if len(texts) > MOST_ABBREVIATIONS:
            message = _("Keep up to %(most)s abbreviations.") % {"most": MOST_ABBREVIATIONS}
            raise serializers.ValidationError(message)
        for short in texts:
            if not _SHORT.fullmatch(short):
                message = _("“%(short)s” cannot be an abbreviation. Use up to 20 letters and digits.")
                raise serializers.ValidationError(message % {"short": short[:40]})
        return dict(sorted(texts.items()))


@extend_schema(request=AbbreviationsSerializer, responses={200: AbbreviationsSerializer})
class OwnAbbreviations(APIView):
    def get(self, request: Request) -> Response:
        """The caller's abbreviations, each with the text that it expands to."""
        return Response({"abbreviations": dict(sorted(Abbreviations.of(user_of(request).pk).items()))})

    def put(self, request: Request) -> Response:
        """Replaces them all."""
        texts = _valid(AbbreviationsSerializer(data=request.data))["abbreviations"]
        Abbreviations.objects.update_or_create(user=user_of(request), defaults={"texts": texts})
        return Response({"abbreviations": texts})


def _valid(serializer: serializers.Serializer[Any]) -> Values:
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


urlpatterns = [
    path("studies/<int:pk>/replace/", Replacement.as_view(), name="api-replace"),
    path("abbreviations/", OwnAbbreviations.as_view(), name="api-abbreviations"),
]
