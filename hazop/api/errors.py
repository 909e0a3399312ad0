from typing import Any

from rest_framework.response import Response
from rest_framework.views import exception_handler

from hazop.services.errors import Refused


def answer_error(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Refused):
        return Response(error.details(), status=error.status)
    return exception_handler(error, context)
