from typing import Any

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from hazop.methods import tags
from hazop.services.errors import Invalid, Missing
from hazop.views.access import member
from impact.methods.terms import words_of
from impact.models import Part
from impact.services.asking import clean_tags
from impact.services.scope import Scope, scope_of
from impact.services.searching import clean_query, described, search
from impact.services.tag_uses import uses_of_tag

HITS_A_PAGE = 50


def _scope(request: HttpRequest) -> Scope:
    try:
        return scope_of(member(request), request.GET.get("site"))
    except Missing:
        raise Http404 from None


def _frame(scope: Scope) -> dict[str, Any]:
    return {"site": scope.site, "frame": "sites/frame.html" if scope.site else "base.html"} | scope.left_out


@login_required
@never_cache
def search_page(request: HttpRequest) -> HttpResponse:
    scope, query = _scope(request), clean_query(request.GET.get("q", ""))
    hits: Any
    hits, searched = search(scope.studies, query)
    page = Paginator(hits, HITS_A_PAGE).get_page(request.GET.get("page"))
    named = tags.find(query) or tags.find(query.upper())
    context = {"query": query, "page": page, "hits": described(list(page)), "searched": len(searched)}
    context |= {"tags": named, "sought": (words_of(query), named)}
    return render(request, "impact/search.html", _frame(scope) | context)


@login_required
@never_cache
def tag_page(request: HttpRequest) -> HttpResponse:
    scope = _scope(request)
    context: dict[str, Any] = {"typed": request.GET.get("tag", "")}
    try:
        context |= uses_of_tag(scope.studies, ", ".join(clean_tags(context["typed"], "tag")))
    except Invalid as error:
        context["error"] = context["typed"] and str(error)
    else:
        parts = [(part.label, [use for use in context["uses"] if use["part"] == part]) for part in Part]
        context |= {"parts": [each for each in parts if each[1]], "sought": ((), tags.listed(context["tag"]))}
    return render(request, "impact/tag.html", _frame(scope) | context)
