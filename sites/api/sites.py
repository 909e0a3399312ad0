from django.db.models import QuerySet
from rest_framework import serializers

from accounts.models import User
from hazop.models import Site, SiteMember
from hazop.services.kinds import Values
from hazop.services.sites import sites_of
from sites.api.base import SiteRecordViewSet
from sites.services import membership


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
