from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from hazop.api.base import user_of
from hazop.api.documentation import refusals
from hazop.models import Study
from lopa.services.corrections import corrections_of


class CorrectionSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    id = serializers.IntegerField(help_text="Of the record whose result changed.")
    time = serializers.DateTimeField()
    name = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()
    why = serializers.CharField()


class Corrections(APIView):
    @extend_schema(responses={200: CorrectionSerializer(many=True)} | refusals())
    def get(self, request: Request, pk: int) -> Response:
        """The stored results that an upgrade changed, in the language of `Accept-Language`."""
        study = get_object_or_404(Study.objects.visible_to(user_of(request)), pk=pk)
        return Response(CorrectionSerializer(corrections_of(study), many=True).data)
