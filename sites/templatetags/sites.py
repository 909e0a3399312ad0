from typing import Any

from django import template
from django.urls import reverse

from accounts.models import User
from hazop.models import Role, Site, Study, has_role
from hazop.services.kinds import Values
from hazop.services.sites import sites_of
from sil.wording.names import sil_name
from sites.models import CopiedRow, Template
from sites.services.reminders import Reminder, reminders_of
from sites.services.taking import CHANGED, standings
from sites.services.templates import template_origin, templates_of

register = template.Library()

# Where someone judges whether a study is finished.
_PAGES_OF_REVIEW = ("check", "dashboard", "revisions", "export", "copy-nodes")


@register.simple_tag
def my_sites(user: Any) -> list[Site]:
    return list(sites_of(user)) if isinstance(user, User) else []


@register.simple_tag
def site_of(study: Study) -> Site | None:
    return Site.objects.filter(pk=study.site_id).first() if study.site_id else None


@register.inclusion_tag("sites/tab.html", takes_context=True)
def site_tab(context: Any, url_name: str, label: str) -> dict[str, Any]:
    """It is current on the pages under its address too."""
    url, path = reverse(url_name, args=[context["site"].id]), context["request"].path
    under = path.startswith(f"{url}lists/" if url_name == "site" else url)
    return {"url": url, "label": label, "current": path == url or under}


@register.filter
def cannot_edit(role: str) -> bool:
    """By role alone, for what stays open in a closed study."""
    return not has_role(role, Role.EDITOR)


@register.simple_tag
def my_templates(user: User) -> list[Template]:
    return list(templates_of(user))


@register.simple_tag
def my_reminders(user: User) -> list[Reminder]:
    return reminders_of(user)


@register.simple_tag
def started_from(study: Study, user: Any) -> Values | None:
    return template_origin(study, user if isinstance(user, User) else None)


@register.simple_tag
def changed_entries(study: Study) -> int:
    return sum(each.state == CHANGED for each in standings(study))


@register.simple_tag
def unreviewed_rows(study: Study, page: str) -> list[int]:
    marks = CopiedRow.objects.filter(study=study, reviewed=False).order_by("id")
    return list(marks.values_list("row", flat=True)) if page in _PAGES_OF_REVIEW else []


@register.filter
def sil(code: Any) -> str:
    return sil_name(code)
