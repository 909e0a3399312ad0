from functools import cache

from django.contrib.staticfiles import finders
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import get_language

from hazop.extensions import RECORD_PAGES, WORKSHEET_EXTENSIONS, PageData
from hazop.methods.languages import language_of
from hazop.models import (
    Abbreviations,
    Cause,
    Comment,
    Deviation,
    LayerType,
    Node,
    Question,
    Recommendation,
    Row,
    Safeguard,
    Study,
)
from hazop.services import search as searching
from hazop.services import suggesting
from hazop.services.cleaning import KEY
from hazop.services.kinds import KINDS, kind_of
from hazop.services.library import grid_names, library_of
from hazop.services.referring import referred_from, whereabouts
from hazop.views.access import in_study
from hazop.views.pages import study_page

_MOST_NODES_AT_ONCE = 8


def load_worksheet(study: Study, query: QueryDict) -> PageData:
    """Every node for the sidebar, and all that is in the nodes whose keys are in `nodes`."""
    keys = KEY.findall(query.get("nodes", ""))[:_MOST_NODES_AT_ONCE]
    nodes = Node.objects.filter(study=study)
    opened = list(nodes.filter(key__in=keys).values_list("id", flat=True))
    rows = Row.objects.filter(cause__deviation__node__in=opened)
    referred = referred_from(rows)
    records = [
        nodes,
        Deviation.objects.filter(node__in=opened),
        Cause.objects.filter(deviation__node__in=opened),
        rows,
        *([Row.objects.filter(pk__in=[each.id for each in referred])] if referred else []),
        Safeguard.objects.filter(pk__in=rows.values("safeguards")),
        Recommendation.objects.filter(pk__in=rows.values("recommendations")),
        Question.objects.filter(row__in=rows),
        Comment.objects.filter(row__in=rows),
        *(each for extension in WORKSHEET_EXTENSIONS for each in extension.records(study, rows)),
    ]
    notes = {"nodes": keys, "referred": {each.id: whereabouts(each) for each in referred}}
    return PageData(records, notes, selective=True)


@cache
def _vocabulary(language: str) -> str | None:
    path = f"words/{language_of(language).code}.txt"
    return path if finders.find(path) else None


def _copied(kind: str) -> list[str]:
    return [name for name in KINDS[kind].inputs if name not in KINDS[kind].not_copied]


def _attachments() -> list[dict[str, object]]:
    """The kinds of record that hang from a row. The page copies none of them, and the server some."""
    return [
        {"kind": name, "name": kind.model._meta.verbose_name, "follows": kind.copied and kind.parent == "row"}
        for name, kind in KINDS.items()
        if kind.references.get("row") is KINDS["row"]
    ]


@in_study()
def worksheet(request: HttpRequest, study: Study) -> HttpResponse:
    keys = Node.objects.filter(study=study).order_by("position").values_list("key", flat=True)
    wanted = request.GET.get("node", "")
    node = (KEY.fullmatch(wanted) and keys.filter(key=wanted).first()) or keys.first() or ""
    config = {
        "library": library_of(study),
        "gridNames": grid_names(study.method),
        "copied": {name: _copied(name) for name in ("deviation", "cause", "row")},
        "attachments": _attachments(),
        "actionStatuses": Recommendation.Status.choices,
        "layerTypes": LayerType.choices,
        "prose": {kind_of(model).name: fields for model, fields in suggesting.PROSE.items()},
        "vocabulary": _vocabulary(get_language()),
        "abbreviations": Abbreviations.of(request.user.pk),
        "extensions": [extension.module for extension in WORKSHEET_EXTENSIONS],
    }
    return study_page(
        request,
        study,
        "hazop/worksheet.html",
        loader="worksheet",
        parameters={"nodes": node},
        config=config,
    )


@in_study()
def go(request: HttpRequest, study: Study, kind: str, record_id: int) -> HttpResponse:
    """A lasting link to a record's cell, wherever it has moved. `?column=` picks the column."""
    if kind not in KINDS or kind == "study":
        raise Http404
    record = get_object_or_404(KINDS[kind].objects, study=study, pk=record_id)
    if kind in RECORD_PAGES:
        page, query = RECORD_PAGES[kind], {}
    else:
        page, lineage = "worksheet", searching.lineage(record)[:4]
        if not isinstance(lineage[0], Node):
            return redirect("worksheet", study.id)
        record, query = lineage[-1], {"node": lineage[0].key}
    place = {"at": record.key, "column": request.GET.get("column", "")}
    return redirect(f"{reverse(page, args=[study.id])}?{urlencode(query | place)}")


@in_study()
def search(request: HttpRequest, study: Study) -> HttpResponse:
    hits = searching.search(study, request.GET.get("q", ""))
    return JsonResponse({"results": hits, "more": len(hits) == searching.MOST_HITS})


@in_study()
def suggestions(request: HttpRequest, study: Study, field: str) -> HttpResponse:
    if field not in suggesting.FIELDS:
        raise Http404
    return JsonResponse({"results": suggesting.suggest(study, field, request.GET.get("q", ""))})
