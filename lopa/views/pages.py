"""LOPA's pages. The sheets on them are drawn by static/js/lopa."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from hazop.models import Role, Safeguard, Study
from hazop.views.access import in_study, member, signed_in_user
from hazop.views.pages import study_page
from hazop.views.paging import place_in_list
from lopa.methods import spar_h
from lopa.models import HumanTask, LopaFactor, LopaScenario
from lopa.services.corrections import corrections_of, mark_read
from lopa.services.task_wording import factor_labels, level_labels
from lopa.views.fragments import scenario_context, usage_context


@in_study()
def scenarios(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(request, study, "lopa/scenarios.html", loader="lopa", parameters=place_in_list(request))


@in_study()
def scenario(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    get_object_or_404(LopaScenario, study=study, key=key)
    return study_page(
        request,
        study,
        "lopa/scenario.html",
        scenario_context(study, key),
        loader="lopa",
        parameters={"scenario": key},
        config={"scenario": key, "roles": LopaFactor.Role.choices},
        tab="lopa",
    )


@in_study()
def bow_ties(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(
        request, study, "lopa/bow_ties.html", loader="bow_ties", parameters=place_in_list(request)
    )


@in_study()
def human_tasks(request: HttpRequest, study: Study) -> HttpResponse:
    multipliers = {
        profile: {
            part: {f: spar_h.levels(profile, part, f) for f in spar_h.FACTORS} for part in spar_h.NOMINAL
        }
        for profile in spar_h.PROFILES
    }
    config = {
        "multipliers": multipliers,
        "factors": factor_labels(),
        "levels": level_labels(),
        "profiles": HumanTask.Profile.choices,
        "dependences": HumanTask.Dependence.choices,
    }
    return study_page(request, study, "lopa/tasks.html", loader="human_tasks", config=config)


@in_study()
def event_trees(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(request, study, "lopa/trees.html", loader="event_trees")


@in_study()
def library(request: HttpRequest, study: Study, name: str) -> HttpResponse:
    others = Study.objects.visible_to(signed_in_user(request)).exclude(pk=study.id)
    edited = others.filter(libraryentry_set__isnull=False).distinct().order_by("title")
    config = {"library": name, "otherStudies": list(edited.values_list("id", "title"))}
    return study_page(request, study, "lopa/library.html", loader="lopa_libraries", config=config)


@in_study()
def safeguard(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    get_object_or_404(Safeguard, study=study, key=key)
    return study_page(request, study, "lopa/safeguard.html", usage_context(study, key), tab="safeguards")


@in_study(Role.VIEWER)
def corrections(request: HttpRequest, study: Study) -> HttpResponse:
    if request.method == "POST":
        mark_read(study, member(request))
        return redirect("worksheet", study.id)
    return study_page(
        request, study, "lopa/corrections.html", {"corrections": corrections_of(study)}, tab="lopa"
    )
