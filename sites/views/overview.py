from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from hazop.models import Role, Site, Study
from hazop.services.sites import hidden_studies, studies_in
from hazop.views.access import member
from hazop.views.sites import in_site


@in_site()
def overview(request: HttpRequest, site: Site) -> HttpResponse:
    user = member(request)
    context = {
        "site": site,
        "studies": studies_in(site, user).order_by("title"),
        "hidden_studies": hidden_studies(site, user),
        "movable": Study.objects.visible_to(user).filter(role=Role.FACILITATOR, site_id=None).only("title"),
    }
    return render(request, "sites/overview.html", context)
