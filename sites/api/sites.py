from dataclasses import asdict

from django.db.models import QuerySet
from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.models import User
from hazop.api.base import user_of
from hazop.api.documentation import refusals
from hazop.models import Site, SiteMember
from hazop.services.kinds import Values
from hazop.services.sites import sites_of
from sites.api.base import SiteRecordViewSet
from sites.services import membership
from sites.services.listings import listing, listing_file
from sites.services.overview import Overview
from sites.services.reminders import reminders_of

_LIST_CHOICES = ("due", "matrix", "class", "verdict", "owner", "age", "overdue", "file")


class SiteSerializer(serializers.ModelSerializer[Site]):
    role = serializers.CharField(read_only=True, help_text="The caller's: `manager` or `reader`.")

    class Meta:
        model = Site
        fields = ("id", "version", "name", "revalidation_years", "role")
        read_only_fields = ("version",)


class SiteViewSet(SiteRecordViewSet):
    """Whoever makes a site manages it. A role in a site opens none of its studies."""

    serializer_class = SiteSerializer

    def visible(self, user: User) -> QuerySet[Site]:
        return sites_of(user)

    def make(self, user: User, values: Values) -> Site:
        return membership.create_site(user, values)

    def change(self, user: User, record: Site, values: Values) -> Site:
        return membership.change_site(user, record.id, values)

    def remove(self, user: User, record: Site) -> None:
        membership.delete_site(user, record.id)

    @extend_schema(responses={200: OpenApiTypes.OBJECT} | refusals())
    @action(detail=True)
    def overview(self, request: Request, pk: str) -> Response:
        """The figures of the site's page, from the studies that the caller may read."""
        return Response(Overview(self.get_object(), user_of(request)).as_json())

    @extend_schema(
        parameters=[OpenApiParameter(name, str) for name in _LIST_CHOICES],
        responses={200: OpenApiTypes.OBJECT} | refusals(),
    )
    @action(detail=True, url_path="lists/(?P<name>[a-z]+)")
    def lists(self, request: Request, pk: str, name: str) -> HttpResponseBase:
        """What is behind a figure: `studies`, `rows`, `scenarios` or `actions`. `file` is `xlsx` or `csv`."""
        figures = Overview(self.get_object(), user_of(request))
        found = listing(figures, name, request.query_params)
        if "file" in request.query_params:
            return listing_file(figures, found, name, request.query_params["file"])
        response = self.get_paginated_response(
            list(map(found.line, self.paginate_queryset(found.records) or []))
        )
        response.data["hidden_studies"] = figures.hidden_studies
        return response


class Reminders(APIView):
    @extend_schema(responses={200: OpenApiTypes.OBJECT} | refusals())
    def get(self, request: Request) -> Response:
        """The caller's actions and revalidations that are overdue or nearly due."""
        return Response({"results": list(map(asdict, reminders_of(user_of(request))))})


class SiteMemberSerializer(serializers.ModelSerializer[SiteMember]):
    user = serializers.CharField(source="user.username", help_text="The user's name.")
    role = serializers.CharField(required=False, help_text="`manager`, or `reader` (the default).")

    class Meta:
        model = SiteMember
        fields = ("id", "version", "site", "user", "role")
        read_only_fields = ("version",)


class SiteMemberViewSet(SiteRecordViewSet):
    serializer_class = SiteMemberSerializer
    fixed = ("site", "user")

    def visible(self, user: User) -> QuerySet[SiteMember]:
        members = SiteMember.objects.filter(site__in=sites_of(user).values("id"))
        return members.select_related("user").order_by("id")

    def make(self, user: User, values: Values) -> SiteMember:
        return membership.add_member(user, values.pop("site", None), values)

    def change(self, user: User, record: SiteMember, values: Values) -> SiteMember:
        return membership.change_member(user, record, values)

    def remove(self, user: User, record: SiteMember) -> None:
        membership.remove_member(user, record)
