"""What every page of a study has: its tabs, and the data that its store starts from."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import groupby
from typing import Any

from django.db.models import F
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import render
from django.urls import reverse

from hazop.extensions import LOADERS, TABS, PageData
from hazop.form import Form
from hazop.models import Role, Study, has_role
from hazop.services.kinds import KINDS, kind_of
from hazop.services.selecting import select_snapshots
from hazop.services.turns import one_moment
from hazop.services.wording import preset_translations
from hazop.views.access import in_study, signed_in_user


def study_page(
    request: HttpRequest,
    study: Study,
    template: str,
    context: Mapping[str, Any] | None = None,
    *,
    loader: str = "",
    parameters: Mapping[str, Any] | None = None,
    config: Mapping[str, Any] | None = None,
    tab: str = "",
) -> HttpResponse:
    """`loader` names an entry of LOADERS, and `config` is for the page's script.

    `tab` is the URL name of the tab to mark, where the page is not a tab itself.
    """
    query = QueryDict(mutable=True)
    query.update({"loader": loader} | {name: str(value) for name, value in (parameters or {}).items()})
    user = signed_in_user(request)
    page = {
        "study": study.id,
        # Ids start again in a new data folder, and edits that wait in a browser must not cross over.
        "born": int(study.created.timestamp() * 1000),
        "liveUrl": reverse("live"),
        "signInUrl": reverse("account_login"),
        "base": reverse("worksheet", args=[study.id]),
        "user": user.username if user else None,
        "role": study.role,
        # The page of the actions, which stay open, overrides this in its `config`.
        "closed": study.closed,
        "membership": study.membership_set.filter(user=user).values_list("id", flat=True).first(),
        "kinds": {
            name: {
                "parent": kind.parent,
                "ordered": kind.ordered,
                "references": {field: target.name for field, target in kind.references.items()},
                "links": {field: target.name for field, target in kind.links.items()},
            }
            for name, kind in KINDS.items()
        },
        "method": study.study_method.as_json(),
        "form": Form(study.study_method.columns(), {}).for_scripts(),
        "words": preset_translations(),
        "query": query.dict(),
        "data": consistent_data(study, query),
        **(config or {}),
    }
    current = tab or (request.resolver_match.url_name if request.resolver_match else "")
    shared = {
        "study": study,
        "page": page,
        "can_edit": has_role(study.role, Role.EDITOR) and not page["closed"],
        "facilitates": study.role == Role.FACILITATOR,
    }
    return render(request, template, shared | _navigation(study, current) | dict(context or {}))


@in_study()
def data(request: HttpRequest, study: Study) -> HttpResponse:
    return JsonResponse(consistent_data(study, request.GET))


def consistent_data(study: Study, query: QueryDict) -> dict[str, Any]:
    """The records as they stood at one sequence number. A busy study is read again, at one moment."""
    loaded = _load(study, query)
    if Study.objects.filter(pk=study.id, sequence=loaded["sequence"]).exists():
        return loaded
    with one_moment():
        study.refresh_from_db()
        return _load(study, query)


def _load(study: Study, query: QueryDict) -> dict[str, Any]:
    name = query.get("loader")
    if name and name not in LOADERS:
        raise Http404
    wanted = LOADERS[name](study, query) if name else PageData()
    records = defaultdict(list, study=kind_of(Study).snapshots([study]))
    for queryset in wanted.records:
        kind = kind_of(queryset.model)
        if wanted.selective and queryset.query.has_filters():
            # Adding 0 keeps SQLite off the study's index, which it would walk from end to end.
            queryset = queryset.alias(owner_study=F("study") + 0).filter(owner_study=study.id)
        else:
            queryset = queryset.filter(study=study)
        records[kind.name] += select_snapshots(queryset)
    return {"sequence": study.sequence, "records": records, "notes": wanted.notes}


def _navigation(study: Study, current: str | None) -> dict[str, Any]:
    tabs = sorted((tab for tab in TABS if tab.shown(study)), key=lambda tab: (tab.section, tab.order))
    sections, subtabs = [], []
    for _number, group in groupby(tabs, lambda tab: tab.section):
        together = list(group)
        links = [
            {
                "label": tab.label,
                "url": reverse(tab.url_name, args=[study.id]),
                "current": tab.url_name == current,
            }
            for tab in together
        ]
        is_current = any(link["current"] for link in links)
        sections.append(
            links[0] | {"label": together[0].section_label or together[0].label, "current": is_current}
        )
        if is_current and len(links) > 1:
            subtabs = links
    label = next((tab.label for tab in tabs if tab.url_name == current), "Guideword")
    return {"sections": sections, "subtabs": subtabs, "page_label": label}
