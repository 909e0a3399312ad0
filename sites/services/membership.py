"""Making a site, and saying who belongs to it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.models import Site, SiteMember, SiteRole, Study
from hazop.services.cleaning import clean_text
from hazop.services.errors import Invalid, Refused
from hazop.services.sites import site_for
from hazop.services.turns import a_turn
from sites.services.records import assign, members_of, note_removal, remove, store

MOST_YEARS = 30


@contextmanager
def managing(user: User, site_id: Any, role: str = SiteRole.MANAGER) -> Iterator[Site]:
    """One change to a site, under its lock."""
    with a_turn():
        Site.objects.select_for_update(no_key=True).get(pk=site_for(user, site_id, role, "site").id)
        yield site_for(user, site_id, role, "site")


def create_site(user: User, values: Mapping[str, Any]) -> Site:
    site = Site()
    with a_turn():
        _store_site(site, {"name": "", **values})
        SiteMember.objects.create(site=site, user=user, role=SiteRole.MANAGER)
    site.role = SiteRole.MANAGER
    return site


def change_site(user: User, site_id: int, values: Mapping[str, Any]) -> Site:
    with managing(user, site_id) as site:
        _store_site(site, values)
    return site


def delete_site(user: User, site_id: int) -> None:
    with managing(user, site_id) as site:
        if Study.objects.filter(site_id=site.id, membership_set__isnull=False).exists():
            raise Refused(_("This site still has studies. Their facilitators must first move them out."))
        if site.bypasses.filter(ended=None).exists():
            raise Refused(_("This site has a bypass in force. End it first."))
        for records in _held_by(site):
            note_removal(records, members_of(site.id))
        site.delete()


def add_member(user: User, site_id: Any, values: Mapping[str, Any]) -> SiteMember:
    with managing(user, site_id) as site:
        name = clean_text(values.get("user")) if isinstance(values.get("user"), str) else ""
        joining = User.objects.filter(username__iexact=name, is_active=True).first()
        if joining is None:
            raise Invalid({"user": _("There is no user “%(name)s”.") % {"name": name[:80]}})
        if site.members.filter(user=joining).exists():
            raise Invalid({"user": _("“%(name)s” is already a member.") % {"name": joining.username}})
        member = SiteMember(site=site, user=joining)
        assign(member, {name: value for name, value in values.items() if name != "user"}, ["role"])
        store(member)
        # All of it is new to them.
        for records in _held_by(site):
            records.update(changed=timezone.now())
    return member


def change_member(user: User, member: SiteMember, values: Mapping[str, Any]) -> SiteMember:
    with managing(user, member.site_id):
        assign(member, values, ["role"])
        if member.role != SiteRole.MANAGER:
            _keep_a_manager(member)
        store(member)
    return member


def remove_member(user: User, member: SiteMember) -> None:
    """Anyone may leave."""
    with managing(user, member.site_id, SiteRole.READER if member.user == user else SiteRole.MANAGER) as site:
        _keep_a_manager(member)
        for records in _held_by(site):
            note_removal(records, [member.user_id])
        remove(member, members_of(site.id))


def _store_site(site: Site, values: Mapping[str, Any]) -> None:
    assign(site, values, ["name", "revalidation_years"])
    if not 1 <= site.revalidation_years <= MOST_YEARS:
        raise Invalid({"revalidation_years": _("Give from 1 to %d years.") % MOST_YEARS})
    store(site)


def _held_by(site: Site) -> list[QuerySet[Any]]:
    """The site, and all that its members get to see through it."""
    models = [
        each.related_model for each in Site._meta.related_objects if hasattr(each.related_model, "changed")
    ]
    held = (model._default_manager.filter(site=site) for model in models)  # type: ignore[union-attr]
    return [Site.objects.filter(pk=site.id), *held]


def _keep_a_manager(member: SiteMember) -> None:
    able = SiteMember.objects.filter(site=member.site_id, role=SiteRole.MANAGER, user__is_active=True)
    if set(able.values_list("id", flat=True)) == {member.id}:
        raise Invalid({"role": _("A site needs at least one manager.")})
