"""A study's details, matrix and library."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from hazop.extensions import PageData
from hazop.methods.presets import PRESETS
from hazop.models import Role, Study
from hazop.services.errors import Refused
from hazop.services.library import grid_names, library_of
from hazop.services.matrices import levels_in_use
from hazop.services.studies import delete_study
from hazop.services.wording import fuzzy_option_labels, preset_labels
from hazop.services.writer import writing
from hazop.views.access import in_study, member
from hazop.views.pages import study_page


@in_study()
def details(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(request, study, "hazop/details.html")


@require_POST
@in_study(Role.FACILITATOR)
def delete(request: HttpRequest, study: Study) -> HttpResponse:
    try:
        if request.POST.get("title", "").split() != study.title.split():
            raise Refused(_("The title did not match, so nothing was deleted."))
        with writing(member(request), study.id) as writer:
            delete_study(writer)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect("details", study.id)
    messages.success(request, _("Deleted “%(title)s”.") % {"title": study.title})
    return redirect("home")


def load_matrix(study: Study, query: QueryDict) -> PageData:
    return PageData(notes={"usage": levels_in_use(study)})


@in_study()
def matrix(request: HttpRequest, study: Study) -> HttpResponse:
    config = {
        "presets": {name: preset() for name, preset in PRESETS.items()},
        "presetLabels": preset_labels(),
        "fuzzyOptions": fuzzy_option_labels(),
    }
    return study_page(request, study, "hazop/matrix.html", loader="matrix", config=config)


@in_study()
def library(request: HttpRequest, study: Study) -> HttpResponse:
    config = {"defaults": library_of(Study(method=study.method)), "gridNames": grid_names(study.method)}
    return study_page(request, study, "hazop/library.html", config=config)
