"""The list of sites, a site's members and settings, and where a study is filed."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from hazop.models import Role, Site, SiteRole, Study
from hazop.services.sites import sites_of
from hazop.services.writer import writing
from hazop.views.access import in_study, member
from hazop.views.sites import in_site
from sites import example
from sites.services import membership
from sites.views.forms import posted, posted_id, refusal_shown


@login_required
def sites(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        with refusal_shown(request):
            return redirect("site", membership.create_site(member(request), posted(request, "name")).id)
    return render(
        request, "sites/list.html", {"sites": sites_of(member(request)), "roles": dict(SiteRole.choices)}
    )


@require_POST
@login_required
def example_site(request: HttpRequest) -> HttpResponse:
    return redirect("site", example.build(member(request)).id)


@in_site()
def settings(request: HttpRequest, site: Site) -> HttpResponse:
    if request.method == "POST":
        with refusal_shown(request):
            return _change(request, site)
    members = site.members.select_related("user").order_by("user__username")
    return render(
        request, "sites/settings.html", {"site": site, "members": members, "roles": SiteRole.choices}
    )


def _change(request: HttpRequest, site: Site) -> HttpResponse:
    user = member(request)
    match action := request.POST.get("action"):
        case "save":
            membership.change_site(user, site.id, posted(request, "name", "revalidation_years"))
            messages.success(request, _("Saved."))
        case "delete":
            membership.delete_site(user, site.id)
            return redirect("sites")
        case "add":
            membership.add_member(user, site.id, posted(request, "user", "role"))
        case "role" | "remove":
            found = get_object_or_404(site.members, pk=posted_id(request, "member"))
            if action == "role":
                membership.change_member(user, found, posted(request, "role"))
            else:
                membership.remove_member(user, found)
                if found.user == user:
                    return redirect("sites")
    return redirect("site-settings", site.id)


@require_POST
@in_site()
def add_study(request: HttpRequest, site: Site) -> HttpResponse:
    with refusal_shown(request), writing(member(request), posted_id(request, "study")) as writer:
        writer.update(writer.study, {"site_id": site.id})
    return redirect("site", site.id)


@require_POST
@in_study(Role.EDITOR)
def file_study(request: HttpRequest, study: Study) -> HttpResponse:
    """A plain form, because these fields stay open when the study is closed."""
    sent = posted(request, "site_id", "completed_on", "revalidation_due", "external_id")
    # What was left alone must not overwrite someone else's change.
    changed = {name: value for name, value in sent.items() if value != request.POST.get(f"was_{name}")}
    with refusal_shown(request):
        with writing(member(request), study.id) as writer:
            writer.update(writer.study, changed)
        messages.success(request, _("Saved."))
    return redirect("details", study.id)
