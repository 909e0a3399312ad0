from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import Q, Sum
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from hazop.extensions import EXAMPLES
from hazop.models import Node, Role, Study
from hazop.services.errors import Invalid
from hazop.services.studies import new_study
from hazop.services.wording import preset_labels
from hazop.study_methods import DEFAULT_METHOD, METHODS, method_choices
from hazop.views.access import member

_STUDIES_A_PAGE = 25


@login_required
def home(request: HttpRequest) -> HttpResponse:
    user = member(request)
    values = {name: request.POST[name] for name in ("title", "method", "matrix") if name in request.POST}
    if request.method == "POST":
        if not values.get("matrix"):
            values["matrix"] = METHODS.get(values.get("method", ""), DEFAULT_METHOD).matrix
        try:
            with new_study(user, values) as writer:
                return redirect("worksheet", writer.study.id)
        except Invalid as error:
            messages.error(request, _("The study needs a title.") if "title" in error.errors else str(error))
    query = request.GET.get("q", "").replace("\0", "").strip()
    studies = (
        Study.objects.visible_to(user).only("title", "method", "site", "changed").order_by("-changed", "-id")
    )
    for word in query.split()[:10]:
        studies = studies.filter(Q(title__icontains=word) | Q(site__icontains=word))
    page = Paginator(studies, _STUDIES_A_PAGE).get_page(request.GET.get("page"))
    nodes = Node.objects.filter(study__in=[study.id for study in page]).values("study")
    progress = nodes.annotate(total=Sum("deviation_count"), finished=Sum("finished_count"))
    context = {
        "studies": page,
        "query": query,
        "progress": {each["study"]: each for each in progress},
        "roles": dict(Role.choices),
        "methods": method_choices(),
        "presets": preset_labels(),
        "examples": sorted(EXAMPLES.items(), key=lambda item: item[1].order),
        "values": values,
    }
    return render(request, "hazop/home.html", context)


@require_POST
@login_required
def example(request: HttpRequest, name: str) -> HttpResponse:
    if name not in EXAMPLES:
        raise Http404
    with new_study(member(request), EXAMPLES[name].values()) as writer:
        EXAMPLES[name].fill(writer)
    return redirect("worksheet", writer.study.id)
