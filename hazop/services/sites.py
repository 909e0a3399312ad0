"""Who may see a site, and which of its studies. A role in a site opens none of them."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db.models import Exists, F, OuterRef, QuerySet
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.models import Membership, Site, SiteRole, Study
from hazop.models.studies import StudyQuerySet
from hazop.services.cleaning import LARGEST_ID
from hazop.services.errors import Forbidden, Missing

USUAL_YEARS = 5


def sites_of(user: User) -> QuerySet[Site]:
    """The one gate to a site. Each comes with the user's `role` in it."""
    role: Any = F("members__role")
    return Site.objects.filter(members__user=user).annotate(role=role).order_by("name", "id")  # type: ignore[no-redef]


def site_for(user: User, site_id: Any, role: str = SiteRole.READER, field: str | None = None) -> Site:
    """Raises Missing for an outsider, who must not learn that the site exists."""
    text = str(site_id)
    is_id = text.isascii() and text.isdigit() and len(text) < 19 and int(text) <= LARGEST_ID
    site = sites_of(user).filter(pk=text).first() if is_id else None
    if site is None:
        raise Missing(_("There is no such site among your sites."), field)
    if role == SiteRole.MANAGER and site.role != role:
        raise Forbidden(_("Only a manager of the site can do this."))
    return site


def studies_in(site: Site, user: User) -> StudyQuerySet:
    return Study.objects.visible_to(user).filter(site_id=site.id)


def hidden_studies(site: Site, user: User) -> int:
    """For the site's own members only. A study with no member is being built or discarded."""
    members = Membership.objects.filter(study=OuterRef("pk"))
    return Study.objects.filter(Exists(members), ~Exists(members.filter(user=user)), site_id=site.id).count()


def superseded(studies: Iterable[Study]) -> set[int]:
    """The ids of those whose revalidation is also among them, and holds the same scenarios again."""
    origins = {study.id: (study.origin or {}).get("study") for study in studies}
    return origins.keys() & set(origins.values())


def usual_due_date(study: Study) -> date | None:
    if study.completed_on is None:
        return None
    site = Site.objects.filter(pk=study.site_id).first() if study.site_id else None
    day = study.completed_on
    year = min(day.year + (site.revalidation_years if site else USUAL_YEARS), date.max.year)
    try:
        return day.replace(year=year)
    except ValueError:
        return day.replace(year=year, day=28)
