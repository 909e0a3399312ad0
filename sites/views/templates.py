"""The templates that someone can use, and starting a study from one."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from hazop.models import Site, SiteRole, Study
from hazop.services.errors import Refused
from hazop.services.sites import sites_of
from hazop.study_methods import method_choices
from hazop.views.access import member
from hazop.views.sites import in_site
from sites.services import templates
from sites.views.forms import posted, refusal_shown


@login_required
def own_templates(request: HttpRequest) -> HttpResponse:
    return _page(request, None)


@in_site()
def site_templates(request: HttpRequest, site: Site) -> HttpResponse:
    return _page(request, site)


def _page(request: HttpRequest, site: Site | None) -> HttpResponse:
    user = member(request)
    if request.method == "POST":
        with refusal_shown(request):
            _change(request)
        return redirect("site-templates", site.id) if site else redirect("templates")
    visible = templates.templates_of(user)
    managed = [each for each in sites_of(user) if each.role == SiteRole.MANAGER]
    context = {
        "site": site,
        "frame": "sites/frame.html" if site else "base.html",
        "listed": visible.filter(site=site) if site else visible,
        "managed": managed,
        "keeps": site is None or site in managed,
        "methods": dict(method_choices()),
        "studies": Study.objects.visible_to(user).order_by("-changed").values("id", "title")[:500],
        "chosen": request.GET.get("study"),
    }
    return render(request, "sites/templates.html", context)


def _change(request: HttpRequest) -> None:
    user, sent = member(request), request.POST
    match sent.get("action"):
        case "make":
            templates.make_template(user, posted(request, "name", "study", "site"))
        case "upload":
            templates.read_template(user, request.FILES.get("file"), sent.get("site"))
        case "change":
            values = {name: value for name, value in posted(request, "name", "study").items() if value}
            templates.change_template(user, templates.template_for(user, sent.get("template")), values)
        case "delete":
            templates.delete_template(user, templates.template_for(user, sent.get("template")))
            return
    messages.success(request, _("Saved."))


@require_safe
@login_required
def download(request: HttpRequest, template_id: int) -> HttpResponse:
    try:
        return templates.template_file(templates.template_for(member(request), template_id))
    except Refused:
        raise Http404 from None


@require_POST
@login_required
def start(request: HttpRequest) -> HttpResponse:
    values = {
        "template": "",
        **{name: value for name, value in posted(request, "template", "title").items() if value},
    }
    with refusal_shown(request):
        with templates.from_template(member(request), values) as writer:
            study = writer.study
        return redirect("worksheet", study.id)
    return redirect("home")
