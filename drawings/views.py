"""The drawings' pages. They are for members only: a guest's link does not open them."""

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.urls import reverse
from django.views.decorators.http import require_GET

from drawings.models import Drawing, DrawingTag, Mark
from drawings.rendering import limits
from drawings.responses import image_response
from drawings.services import files
from drawings.services.problems import stated_limits, unusable
from hazop.extensions import (
    PageData,
    for_members,
)
from hazop.models import Node, Role, Study
from hazop.services.errors import Refused
from hazop.views.access import in_study
from hazop.views.pages import study_page


def drawing_records(study: Study) -> list[QuerySet[Drawing] | QuerySet[Mark]]:
    return [Drawing.objects.all(), Mark.objects.all()] if for_members(study) else []


def load_drawings(study: Study, query: QueryDict) -> PageData:
    return PageData([Node.objects.all(), *drawing_records(study)])


@require_GET
@in_study(Role.VIEWER)
def page(request: HttpRequest, study: Study, template: str) -> HttpResponse:
    uploads = {
        "url": reverse("api-drawings-list"),
        "limits": stated_limits(),
        "megabytes": limits.MOST_MEGABYTES,
    }
    uploads["tooLarge"] = str(unusable("bytes"))
    uploads["lists"] = reverse("api-tag-list", args=[study.id])
    config = {"uploads": uploads, "tagsStates": dict(Drawing.TagsState.choices)}
    return study_page(request, study, template, loader="drawings", config=config)


def load_tags(study: Study, query: QueryDict) -> PageData:
    key = query.get("drawing", "").replace("\0", "")
    tags = DrawingTag.objects.filter(drawing__key=key).order_by("page", "tag")
    return PageData([Drawing.objects.all(), tags] if for_members(study) else [])


@require_GET
@in_study(Role.VIEWER)
def tag_list(request: HttpRequest, study: Study) -> HttpResponse:
    """The tags of one drawing or list, as a sheet."""
    return study_page(
        request,
        study,
        "drawings/tags.html",
        loader="drawing-tags",
        parameters={"drawing": request.GET.get("drawing", "")},
        config={"sources": dict(DrawingTag.Source.choices)},
        tab="drawing-list",
    )


@require_GET
@in_study(Role.VIEWER)
def tile(request: HttpRequest, study: Study, /, digest: str, **place: int) -> HttpResponse:
    drawing = Drawing.objects.filter(study=study, file=digest).first()
    if drawing is None:
        raise Http404
    try:
        response = image_response(files.tile(drawing, **place))
    except Refused as refusal:
        return JsonResponse({"detail": str(refusal)}, status=refusal.status)
    # The address names the content, so it never goes stale.
    response["Cache-Control"] = "private, max-age=43200, immutable"
    return response
