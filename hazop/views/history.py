from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.models import User
from hazop.models import Role, Row, Study
from hazop.services.history import row_history, stories
from hazop.views.access import in_study
from hazop.views.pages import study_page

_CHANGES_A_PAGE = 300


@in_study(Role.VIEWER)
def activity(request: HttpRequest, study: Study) -> HttpResponse:
    """Newest first. `before` is a sequence number, so a page stays the same while people work."""
    changes = study.changes.select_related("edit__user").defer("edit__answer").order_by("-sequence")
    before, user = request.GET.get("before", ""), request.GET.get("user", "").replace("\0", "")
    if before.isascii() and before.isdigit():
        changes = changes.filter(sequence__lt=int(before[:18]))
    if user:
        changes = changes.filter(edit__user__username=user)
    page = list(changes[:_CHANGES_A_PAGE])
    authors = User.objects.filter(Exists(study.edits.filter(user=OuterRef("pk"))))
    context = {
        "stories": stories(study, page),
        "older": page[-1].sequence if len(page) == _CHANGES_A_PAGE else None,
        "authors": authors.order_by("username").values_list("username", flat=True),
        "author": user,
    }
    return study_page(request, study, "hazop/activity.html", context)


@in_study(Role.VIEWER)
def history(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    """Empty for a row that is still on its way to the server."""
    row = Row.objects.filter(study=study, key=key).first()
    changes = (
        row_history(row)
        .select_related("edit__user")
        .defer("edit__answer")
        .order_by("-sequence")[:_CHANGES_A_PAGE]
        if row
        else []
    )
    return render(
        request, "hazop/stories.html", {"study": study, "stories": stories(study, changes), "brief": True}
    )
