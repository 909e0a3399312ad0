from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.html import format_html_join
from django.views.decorators.http import require_safe

from dashboard.board import Board
from dashboard.queries import RowChoice, asked, narrowed, picture_response
from dashboard.studies import figures_of
from hazop.models import Study
from hazop.services.errors import Refused
from hazop.views.access import in_study
from hazop.views.pages import study_page


@require_safe
@in_study()
def dashboard(request: HttpRequest, study: Study) -> HttpResponse:
    try:
        choice = asked(RowChoice, request.GET)
        whole = figures_of(study, choice["stage"])
        board = Board(study, narrowed(whole, choice), choice)
    except Refused as refusal:
        raise Http404 from refusal
    # A template's loop would take longer than all the figures, in a study of hundreds of nodes.
    options = ((node, name[:80]) for node, name in whole.nodes.items())
    context = {
        "board": board,
        "node_options": format_html_join("", '<option value="{}">{}</option>', options),
    }
    if "HX-Request" in request.headers:
        return render(request, "dashboard/board.html", context | {"study": study})
    return study_page(request, study, "dashboard/page.html", context)


@require_safe
@in_study()
def picture(request: HttpRequest, study: Study, name: str, file_format: str) -> HttpResponse:
    try:
        return picture_response(request, study, name, file_format)
    except Refused as refusal:
        raise Http404 from refusal
