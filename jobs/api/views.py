from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from hazop.api.base import user_of
from hazop.api.documentation import refusals
from jobs.background import cancel, file_of, find_job
from jobs.models import Job
from jobs.responses import attachment


class JobSerializer(serializers.ModelSerializer[Any]):
    progress = serializers.FloatField(help_text="From 0 to 1.")
    file_name = serializers.CharField(help_text="Once this is set, the file is at `jobs/KEY/file/`.")

    class Meta:
        model = Job
        fields = [
            "key",
            "study",
            "title",
            "state",
            "progress",
            "step",
            "error",
            "result",
            "file_name",
            "created",
        ]


class JobDetail(APIView):
    @extend_schema(responses={200: JobSerializer} | refusals())
    def get(self, request: Request, key: str) -> Response:
        """How far one of the caller's imports or reports has got. A job is kept for 12 hours."""
        return Response(JobSerializer(find_job(user_of(request), key)).data)

    @extend_schema(responses={204: None} | refusals())
    def delete(self, request: Request, key: str) -> Response:
        """Stops the job, and discards its file."""
        cancel(find_job(user_of(request), key))
        return Response(status=204)


class JobFile(APIView):
    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY} | refusals())
    def get(self, request: Request, key: str) -> HttpResponse:
        """The file that a finished job made."""
        return attachment(file_of(find_job(user_of(request), key)))
