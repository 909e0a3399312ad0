"""The page of completeness, and what the viewer asks about tags. For members only."""

from collections import defaultdict
from functools import lru_cache
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_GET

from drawings.methods.equipment import MINOR
from drawings.models import Drawing, DrawingTag
from drawings.services import wording
from drawings.services.coverage import Coverage, coverage_of
from drawings.services.presenting import present
from drawings.services.questions import questions_of
from drawings.services.reading import has_ocr
from hazop.models import Role, Study
from hazop.services.kinds import Values
from hazop.views.access import in_study
from hazop.views.pages import study_page

_MOST_SHOWN = 200
_LONGEST_TEXT = 160


@require_GET
@in_study(Role.VIEWER)
def completeness(request: HttpRequest, study: Study) -> HttpResponse:
    coverage, user = coverage_of(study), request.user
    found = present(coverage, user)  # type: ignore[arg-type]
    nodes = coverage.cited.nodes
    found["questions"].sort(
        key=lambda each: (not each["nodes"], [nodes[pk].position for pk in each["nodes"]])
    )
    for each in found["questions"]:
        each["where"] = ", ".join(nodes[pk].number for pk in each["nodes"])
    parts = [
        _part(found, node.key, f"{node.number}. {node.title}", pk)
        for pk, node in coverage.cited.nodes.items()
    ]
    outside = _part(found, "outside", "", None)
    parts += [outside] if outside["tags"] else []
    chosen = next((each for each in parts if each["key"] == request.GET.get("node")), None)
    shown = chosen or _tallied(found["tags"], found["questions"])
    groups = []
    for name, title in wording.GROUPS.items():
        if asked := [each for each in shown["open"] if each["group"] == name]:
            more = max(len(asked) - _MOST_SHOWN, 0) if not chosen else 0
            groups.append(
                {
                    "name": name,
                    "title": title,
                    "count": len(asked),
                    "more": more,
                    "questions": asked[: len(asked) - more],
                }
            )
    context = {
        "found": found,
        "parts": parts,
        "chosen": chosen,
        "shown": shown,
        "whole": _tallied(found["tags"], found["questions"]),
        "groups": groups,
        "caution": wording.CAUTION,
        "has_drawings": bool(coverage.drawings),
    }
    return study_page(request, study, "drawings/completeness.html", context)


def _part(found: Values, key: str, title: str, node: int | None) -> Values:
    def own(records: list[Values]) -> list[Values]:
        return [each for each in records if (node in each["nodes"] if node else not each["nodes"])]

    return {"key": key, "title": title} | _tallied(own(found["tags"]), own(found["questions"]))


def _tallied(tags: list[Values], questions: list[Values]) -> Values:
    return {
        "tags": sorted(tags, key=lambda each: each["kind"] in MINOR),
        "examined": sum(each["examined"] for each in tags),
        "open": [each for each in questions if not each["answer"]],
        "answered": [each for each in questions if each["answer"]],
    }


@require_GET
@in_study(Role.VIEWER)
def sheet(request: HttpRequest, study: Study) -> HttpResponse:
    """The tags of one page. They are not in the page's store, which a set of a hundred sheets would swamp."""
    key, _slash, page = request.GET.get("sheet", "").replace("\0", "").partition("/")
    drawing = get_object_or_404(Drawing, study=study, key=key)
    coverage = coverage_of(study)
    here = [each for each in coverage.stored if each.drawing_id == drawing.id and str(each.page) == page]
    here.sort(key=lambda each: each.dismissed or coverage.kind_of(coverage.tag_of(each.tag)) in MINOR)
    is_unread = any(each.id == drawing.id and page in map(str, pages) for each, pages in coverage.unread)
    is_reading = drawing.tags_state in ("", Drawing.TagsState.READING)
    return JsonResponse(
        {
            "tags": [_on_sheet(coverage, each) for each in here],
            "progress": drawing.progress if is_reading else None,
            "notice": wording.why_unread(drawing) if is_unread and not is_reading else "",
            "hasOcr": has_ocr(),
            "pressing": _pressing(coverage),
        }
    )


@lru_cache(maxsize=4)
def _pressing(coverage: Coverage) -> dict[str, dict[str, list[str]]]:
    """By a node's key, the tags that should be seen to before leaving it."""
    found: dict[str, dict[str, list[str]]] = defaultdict(lambda: {"kind": [], "not_on_drawing": []})
    for each in questions_of(coverage):
        for node in each.nodes if each.group in ("kind", "not_on_drawing") and not each.answer else ():
            tags = [point.words["tag"] for point in each.points or [each]]
            found[coverage.cited.nodes[node].key][each.group] += tags
    return found


def _on_sheet(coverage: Coverage, tag: DrawingTag) -> Values:
    nodes = coverage.cited.nodes
    rows = [
        {
            "kind": line.kind,
            "id": line.id,
            "key": line.key,
            "node": nodes[line.node].key,
            "number": line.number,
            "text": " → ".join(filter(None, (line.cause or line.deviation, line.consequence)))[
                :_LONGEST_TEXT
            ],
        }
        for line in coverage.lines_with(coverage.tag_of(tag.tag))
    ]
    names = ("key", "tag", "boxes", "description", "source", "dismissed")
    return {name: getattr(tag, name) for name in names} | {
        "sourceName": tag.get_source_display(),
        "wasRead": bool(tag.as_read),
        "rows": rows,
        "nodes": [nodes[each].key for each in coverage.nodes_at(tag) if each in nodes],
        "isProposed": tag.node_id is None,
    }


@require_GET
@in_study(Role.VIEWER)
def names(request: HttpRequest, study: Study) -> HttpResponse:
    """Every tag of the study, to complete and to search."""
    stored = DrawingTag.objects.filter(study=study, dismissed=False).order_by(
        "drawing__position", "page", "tag"
    )
    found: Any = stored.values_list("key", "tag", "description", "drawing__key", "page")
    return JsonResponse({"tags": list(found)})
