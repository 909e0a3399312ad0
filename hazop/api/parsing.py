from collections.abc import Iterable, Mapping
from typing import IO, Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import ParseError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import JSONParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from hazop.services.cleaning import is_sound_json


class ObjectParser(JSONParser):
    # NaN gets through, so that the field that holds it can be named.
    strict = False

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> dict[str, Any]:
        try:
            body = super().parse(stream, media_type, parser_context)
        except RecursionError:
            body = None
        if not isinstance(body, dict) or not is_sound_json(body):
            raise ParseError(_("The body must be a JSON object of valid text, nested at most 20 deep."))
        return body


class AlwaysJson(DefaultContentNegotiation):
    """A client that asks for a file or a stream gets it, and gets JSON if there is an error."""

    def select_renderer(
        self,
        request: Request,
        renderers: Iterable[BaseRenderer],
        format_suffix: str | None = None,
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type
