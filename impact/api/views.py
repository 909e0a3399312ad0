from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from hazop.api.base import user_of
from hazop.api.documentation import refusals
from hazop.services.errors import Invalid
from hazop.services.sites import hidden_studies, site_for
from impact.api.answers import Assessment, RankedDevice, SiteSearchHit, TagUses
from impact.services.asking import clean_hours, clean_site, clean_tags
from impact.services.assessing import assess
from impact.services.ranking import ranked_devices
from impact.services.scope import scope_of
from impact.services.searching import described, search
from impact.services.tag_uses import uses_of_tag

_SITE = OpenApiParameter("site", int, description="Only this site's studies. Adds `hidden_studies`.")


class Search(GenericAPIView[Any]):
    filter_backends = ()

    @extend_schema(
        parameters=[OpenApiParameter("q", str, required=True), _SITE],
        responses={200: SiteSearchHit(many=True)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Rows with all of these words and tags, in all of the caller's studies."""
        scope = scope_of(user_of(request), request.query_params.get("site"))
        hits: Any = search(scope.studies, request.query_params.get("q", ""))[0]
        response = self.get_paginated_response(described(self.paginate_queryset(hits) or ()))
        response.data.update(scope.left_out)
        return response


class Tags(APIView):
    @extend_schema(
        parameters=[OpenApiParameter("tag", str, required=True), _SITE], responses={200: TagUses} | refusals()
    )
    def get(self, request: Request) -> Response:
        """Everywhere that a tag is a safeguard, a device or in a cause, and whether its figures differ."""
        scope = scope_of(user_of(request), request.query_params.get("site"))
        item = ", ".join(clean_tags(request.query_params.get("tag", ""), "tag"))
        return Response(uses_of_tag(scope.studies, item) | scope.left_out)


class OutOfService(serializers.Serializer[Any]):
    site = serializers.IntegerField()
    tags = serializers.ListField(child=serializers.CharField(), help_text="In any spelling. Out together.")
    hours = serializers.FloatField()


class Impact(APIView):
    stores_nothing = True

    @extend_schema(request=OutOfService, responses={200: Assessment} | refusals())
    def post(self, request: Request) -> Response:
        """What a site is exposed to while these tags, and those of its bypasses, are out of service."""
        sent, user = request.data, user_of(request)
        site = site_for(user, clean_site(sent.get("site")), field="site")
        if unknown := set(sent) - set(OutOfService().fields):
            raise Invalid(dict.fromkeys(sorted(unknown)[:20], _("There is no such input.")))
        tags = sent.getlist("tags") if hasattr(sent, "getlist") else sent.get("tags")
        return Response(assess(user, site, clean_tags(tags), clean_hours(sent.get("hours"))))


class RankedDevices(GenericAPIView[Any]):
    filter_backends = ()

    @extend_schema(responses={200: RankedDevice(many=True)} | refusals())
    def get(self, request: Request, pk: int) -> Response:
        """The site's devices, by the risk that rests on each."""
        user = user_of(request)
        site = site_for(user, pk)
        devices: Any = ranked_devices(user, site)
        response = self.get_paginated_response(self.paginate_queryset(devices))
        response.data["hidden_studies"] = hidden_studies(site, user)
        return response
