from typing import Any

from rest_framework.response import Response
from rest_framework.views import exception_handler

from hazop.services.errors import Refused


def answer_error(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Refused):
        return Response(
            error.details(), error.status, headers={"Retry-After": "2"} if error.status == 503 else {}
        )
    return exception_handler(error, context)
