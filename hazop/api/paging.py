from typing import Any
from urllib.parse import quote

from django.utils.translation import gettext as _
from drf_spectacular.plumbing import force_instance
from drf_spectacular.utils import OpenApiParameter
from rest_framework.pagination import LimitOffsetPagination
from rest_framework.request import Request
from rest_framework.response import Response

from hazop.services.errors import Invalid

_MOST_NAMED = 20


class Paging(LimitOffsetPagination):
    default_limit = 100
    max_limit = 1000

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any] | None:
        for name, least in (("limit", 1), ("offset", 0)):
            text = request.query_params.get(name)
            if text and not (text.isascii() and text.isdigit() and len(text) < 19 and int(text) >= least):
                raise Invalid({name: _("This must be a whole number, %(least)d or more.") % {"least": least}})
        self._ignored = [*_unknown_parameters(request, view), *getattr(request, "passed_over", ())]
        return super().paginate_queryset(queryset, request, view)

    def get_paginated_response(self, data: Any) -> Response:
        response = super().get_paginated_response(data)
        if self._ignored:
            response["Guideword-Ignored"] = ", ".join(
                quote(name[:60]) for name in self._ignored[:_MOST_NAMED]
            )
        return response

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        described = super().get_paginated_response_schema(schema)
        deleted = {"type": "array", "items": {"type": "integer"}, "description": "With `updated_since`."}
        described["properties"]["deleted"] = deleted
        return described


def _unknown_parameters(request: Request, view: Any) -> list[str]:
    """A filter is known if the OpenAPI document has it, so that the two cannot disagree."""
    action = getattr(view, "action", None) or "get"
    filters = getattr(view, "filterset_class", None) if action in ("list", "get") else None
    known = {"limit", "offset", *(filters.base_filters if filters else ())}
    unknown = [name for name in request.query_params if name not in known]
    schema = getattr(getattr(view, action, None), "kwargs", {}).get("schema")
    if unknown and schema:
        described = schema()
        described.view, described.method = view, "GET"
        for parameter in described.get_override_parameters():
            known.update(
                [parameter.name]
                if isinstance(parameter, OpenApiParameter)
                else force_instance(parameter).fields
            )
    return [name for name in unknown if name not in known]
