from typing import Any

from django.utils.translation import gettext as _
from rest_framework.pagination import LimitOffsetPagination
from rest_framework.request import Request

from hazop.services.errors import Invalid


class Paging(LimitOffsetPagination):
    default_limit = 100
    max_limit = 1000

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any] | None:
        for name, least in (("limit", 1), ("offset", 0)):
            text = request.query_params.get(name)
            if text and not (text.isascii() and text.isdigit() and len(text) < 19 and int(text) >= least):
                raise Invalid({name: _("This must be a whole number, %(least)d or more.") % {"least": least}})
        return super().paginate_queryset(queryset, request, view)
