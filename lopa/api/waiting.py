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
from hazop.services.writer import writing
from lopa.services.waiting import discard_all, refused_inputs


class RefusedInputSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    key = serializers.CharField(help_text="Of the record that it was typed into.")
    path = serializers.ListField(child=serializers.CharField(), help_text="The field, and its parts.")
    typed = serializers.CharField(allow_blank=True)
    user = serializers.CharField()


class RefusedInputs(APIView):
    @extend_schema(responses={200: RefusedInputSerializer(many=True)} | refusals())
    def get(self, request: Request, pk: int) -> Response:
        """What pages sent and the server refused. Each keeps the scenarios that rest on it incomplete."""
        study = get_object_or_404(Study.objects.visible_to(user_of(request)), pk=pk)
        return Response(RefusedInputSerializer(refused_inputs(study), many=True).data)

    @extend_schema(responses={204: None} | refusals())
    def delete(self, request: Request, pk: int) -> Response:
        """Discards them all, so that the stored values hold."""
        with writing(user_of(request), pk) as writer:
            discard_all(writer)
        return Response(status=204)
