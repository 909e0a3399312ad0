"""A site's page, and the lists behind its figures."""

from datetime import date
from typing import Any

from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from hazop.models import Role, Site, Study
from hazop.services.dates import day_text
from hazop.services.errors import Invalid
from hazop.views.access import member
from hazop.views.sites import in_site
from lopa.services.verdicts import verdict_labels
from sites.services.listings import age_labels, listing, listing_file
from sites.services.overview import Overview

_STUDIES_SHOWN, _OWNERS_SHOWN, _LINES_A_PAGE = 15, 12, 100


@require_safe
@in_site()
def overview(request: HttpRequest, site: Site) -> HttpResponse:
    user = member(request)
    figures = Overview(site, user)
    movable = Study.objects.filter(
        membership_set__user=user, membership_set__role=Role.FACILITATOR, site_id=None
    )
    context = {
        "site": site,
        "overview": figures,
        "hidden_studies": figures.hidden_studies,
        "statuses": figures.statuses[:_STUDIES_SHOWN],
        "owners": figures.owners[: None if "owners" in request.GET else _OWNERS_SHOWN],
        "ages": age_labels(),
        "verdicts": verdict_labels(),
        "site_templates": site.templates.only("name", "site").order_by("name"),
        "movable": movable.order_by("-changed").values("id", "title")[:200],
    }
    return render(request, "sites/overview.html", context)


@require_safe
@in_site()
def listed(request: HttpRequest, site: Site, name: str) -> HttpResponse:
    figures = Overview(site, member(request))
    try:
        found = listing(figures, name, request.GET)
    except Invalid as error:
        raise BadRequest(str(error)) from None
    if "file" in request.GET:
        return listing_file(figures, found, name, request.GET["file"])
    page = Paginator(found.records, _LINES_A_PAGE).get_page(request.GET.get("page"))
    lines = [
        [
            (_text(line[column]), line["url"] if column == found.lead else "", line[column] is True)
            for column in found.columns
        ]
        for line in map(found.line, page)
    ]
    context = {
        "site": site,
        "hidden_studies": figures.hidden_studies,
        "listing": found,
        "page": page,
        "lines": lines,
    }
    return render(request, "sites/listing.html", context)


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return _("Overdue") if value else ""
    return day_text(value) if isinstance(value, date) else value or ""
