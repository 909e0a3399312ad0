from datetime import datetime, timedelta

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from hazop.models import Site, SiteRole
from hazop.services.errors import Invalid, Refused
from hazop.views.access import member
from hazop.views.sites import in_site
from impact.models import Bypass
from impact.services.assessing import assess
from impact.services.bypasses import (
    TERMS,
    change_bypass,
    end_bypass,
    keep_bypass,
    kept_assessment,
    readable_by,
)
from impact.views.assessments import impact_page, shown

ENDED_A_PAGE = 50


@in_site()
def bypasses(request: HttpRequest, site: Site) -> HttpResponse:
    ended = Bypass.objects.filter(site=site).exclude(ended=None).order_by("-ended").defer("assessment")
    page = Paginator(ended, ENDED_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "impact/bypasses.html", {"site": site, "page": page})


@in_site(SiteRole.MANAGER)
@require_POST
def keep(request: HttpRequest, site: Site) -> HttpResponse:
    typed = {name: request.POST.get(name, "") for name in ("tags", "hours", "ends", *TERMS)}
    try:
        kept = keep_bypass(member(request), site.id, typed)
    except Invalid as error:
        return impact_page(request, site, typed, error.errors)
    return redirect("bypass", site.id, kept.id)


@in_site()
def bypass(request: HttpRequest, site: Site, bypass_id: int) -> HttpResponse:
    """Assessed afresh while it is in force, unless `?kept` asks for the record."""
    found, user = get_object_or_404(Bypass, site=site, pk=bypass_id), member(request)
    is_live = not found.ended and "kept" not in request.GET
    if is_live:
        hours = (max(found.ends, timezone.now()) - found.starts) / timedelta(hours=1)
        assessment = assess(user, site, found.tags, round(hours, 2), besides=found.id)
    else:
        assessment = kept_assessment(found, readable_by(user))
    amendments = [
        {"time": datetime.fromisoformat(each["time"]), "by": each["by"], **each["before"]}
        | ({"ends": datetime.fromisoformat(each["before"]["ends"])} if "ends" in each["before"] else {})
        for each in found.amendments
    ]
    context = {"site": site, "bypass": found, "is_live": is_live, "amendments": amendments}
    return render(request, "impact/bypass.html", context | shown(assessment))


@in_site(SiteRole.MANAGER)
@require_POST
def extend(request: HttpRequest, site: Site, bypass_id: int) -> HttpResponse:
    values = {name: request.POST.get(name, "") for name in ("hours", "approver")}
    try:
        change_bypass(member(request), get_object_or_404(Bypass, site=site, pk=bypass_id), values)
    except Refused as error:
        messages.error(request, str(error))
    return redirect("bypass", site.id, bypass_id)


@in_site(SiteRole.MANAGER)
@require_POST
def end(request: HttpRequest, site: Site, bypass_id: int) -> HttpResponse:
    try:
        end_bypass(member(request), get_object_or_404(Bypass, site=site, pk=bypass_id))
    except Refused as error:
        messages.error(request, str(error))
    return redirect("site-bypasses", site.id)
