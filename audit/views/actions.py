"""A study's register of recommendations, and one person's actions in all their studies."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode

from accounts.models import User
from audit.models import Evidence
from audit.services import file_types
from audit.services.evidence import download
from audit.services.spreadsheets import MEDIA_TYPES, register_file
from hazop.extensions import PageData
from hazop.models import GUEST, Recommendation, Role, Study
from hazop.services import actions
from hazop.services.errors import Invalid
from hazop.services.recommendations import accounts_of
from hazop.views.access import in_study, member, signed_in_user
from hazop.views.pages import study_page
from hazop.views.paging import about_page, keys_of, on_page, page_of, place_in_register

_ACTIONS_A_PAGE = 100


def load_recommendations(study: Study, query: QueryDict) -> PageData:
    """All of them, which the page filters. Of more than a page, the server picks by the same filters."""
    every = study.recommendation_set.all()
    is_paged = every[_ACTIONS_A_PAGE:].exists()
    page = page_of(_chosen(study, query) if is_paged else keys_of(every), _ACTIONS_A_PAGE, query)
    shown = on_page(every, page, query)
    found = actions.actions_of(shown.only("study", "status", "due", "owner", "assignee"))
    accounts = [] if study.role == GUEST else accounts_of(study)
    notes = {
        "actions": {each.record.id: {"priority": each.priority, "rows": each.rows} for each in found},
        "switchedOff": sorted({each.record.assignee for each in found if each.unreached == "switched_off"}),
        "members": [(account.username, account.full_name) for account in accounts],
        "today": timezone.localdate().isoformat(),
        "page": about_page(page),
        "others": _others(every.exclude(pk__in=shown)) if is_paged else None,
    }
    return PageData([shown, Evidence.objects.filter(recommendation__in=shown)], notes)


def _chosen(study: Study, query: QueryDict) -> list[str]:
    try:
        filters = {"order": "urgency"} | actions.read_filters(query)
    except Invalid:
        filters = {"order": "urgency"}
    # A loader is not told who asks, and only a name is compared.
    reader = User(username=query.get("reader", "").replace("\0", "")) if query.get("reader") else None
    return actions.listed(study.recommendation_set.all(), filters, reader).keys


def _others(records: QuerySet[Recommendation]) -> dict[str, Any]:
    """What the tally and the filter of owners need of those that are not on the page."""
    late = records.filter(status__in=Recommendation.UNFINISHED, due__lt=timezone.localdate())
    owners = records.order_by().values_list("owner", flat=True).distinct()
    return {"count": records.count(), "late": late.count(), "owners": list(owners)}


@in_study()
def recommendations(request: HttpRequest, study: Study) -> HttpResponse:
    config = {
        "statuses": Recommendation.Status.choices,
        "priorities": actions.PRIORITY_NAMES,
        "ownerWarnings": actions.OWNER_WARNINGS,
        "evidence": {
            "types": list(file_types.TYPES),
            "megabytes": file_types.MOST_MEGABYTES,
            "url": reverse("api-evidence-list"),
        },
        # Actions go on when a study is closed. Only their wording is then fixed.
        "closed": False,
        "wordingIsFixed": study.closed,
    }
    context = {"statuses": actions.STATUS_FILTERS, "priorities": actions.PRIORITY_NAMES}
    template = "audit/recommendations.html"
    place = place_in_register(request, study.recommendation_set.all(), *actions.ActionFilters().fields)
    place |= {"reader": request.user.get_username(), "at": request.GET.get("answer") or place.get("at", "")}
    return study_page(
        request, study, template, context, loader="recommendations", parameters=place, config=config
    )


@in_study()
def export(request: HttpRequest, study: Study, file_format: str) -> HttpResponse:
    if file_format not in MEDIA_TYPES:
        raise Http404
    listed = actions.listed(study.recommendation_set.all(), _filters(request), signed_in_user(request))
    return register_file(listed, file_format)


@in_study(Role.VIEWER)
def evidence(request: HttpRequest, study: Study, evidence_id: int) -> HttpResponse:
    return download(get_object_or_404(Evidence, study=study, pk=evidence_id))


@login_required
def mine(request: HttpRequest) -> HttpResponse:
    filters = ({} if "status" in request.GET else {"status": actions.UNFINISHED}) | _filters(request)
    context = {
        "page": Paginator(actions_for(member(request), filters), _ACTIONS_A_PAGE).get_page(
            request.GET.get("page")
        ),
        "filters": QueryDict(urlencode(filters)),
        "statuses": actions.STATUS_FILTERS,
        "priorities": actions.PRIORITY_NAMES,
    }
    return render(request, "audit/my_actions.html", context)


def actions_for(user: User, filters: Mapping[str, Any]) -> Sequence[actions.Action]:
    records = Recommendation.objects.filter(study__in=Study.objects.visible_to(user).values("id"))
    return actions.listed(
        records.prefetch_related("study"), {**filters, "mine": True, "order": "urgency"}, user
    )


def _filters(request: HttpRequest) -> dict[str, Any]:
    try:
        return actions.read_filters(request.GET)
    except Invalid as error:
        raise BadRequest(str(error)) from None
