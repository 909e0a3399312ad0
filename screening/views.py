from collections import Counter
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.utils.text import capfirst

from fuzzyrisk.furia import BANDS, default_model
from fuzzyrisk.furia.edits import rule_key
from fuzzyrisk.furia.schema import INPUT_OF_VARIABLE, MODULES
from hazop.extensions import PageData
from hazop.models import Row, Study
from hazop.services.errors import Invalid
from hazop.views.access import in_study
from hazop.views.pages import study_page
from screening.models import FuriaModel, Screening, Substance
from screening.services import code_wording as words
from screening.services.furia_models import model_of
from screening.services.screenings import ranked
from screening.services.substances import look_up
from screening.services.wording import in_words


def records_for_worksheet(study: Study, rows: QuerySet[Row]) -> list[QuerySet[Any]]:
    if not study.study_method.screens:
        return []
    return [Screening.objects.filter(row__in=rows), Substance.objects.all()]


def load_screenings(study: Study, query: QueryDict) -> PageData:
    return PageData(
        [Row.objects.filter(screening__isnull=False), Screening.objects.all(), Substance.objects.all()]
    )


def load_substances(study: Study, query: QueryDict) -> PageData:
    return PageData([Substance.objects.all()])


def load_model(study: Study, query: QueryDict) -> PageData:
    return PageData([FuriaModel.objects.all()], {"variables": model_of(study).definition["variables"]})


@in_study()
def ranking(request: HttpRequest, study: Study) -> HttpResponse:
    lines = [
        (each, in_words(each.accident, each.result)) for each in ranked(Screening.objects.filter(study=study))
    ]
    counts = Counter(worded.band_code for _screening, worded in lines)
    context = {
        "study": study,
        "lines": lines,
        "bands": [(words.band_advice()[band], counts[band]) for band in reversed(BANDS)],
        "incomplete": counts["incomplete"],
        "not_screened": Row.objects.filter(study=study, same_as=None).count() - len(lines),
    }
    if "HX-Request" in request.headers:
        return render(request, "screening/ranked.html", context)
    return study_page(request, study, "screening/ranking.html", context, loader="furia")


@in_study()
def result(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    screening = get_object_or_404(Screening, study=study, key=key)
    return render(
        request, "screening/result.html", {"worded": in_words(screening.accident, screening.result)}
    )


@in_study()
def substances(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(request, study, "screening/substances.html", loader="substances")


@in_study()
def find(request: HttpRequest, study: Study) -> HttpResponse:
    try:
        return JsonResponse({"match": look_up(request.GET.get("q", ""))})
    except Invalid as error:
        return JsonResponse({"problem": str(error)})


@in_study()
def rules(request: HttpRequest, study: Study) -> HttpResponse:
    context = {"modules": words.module_names()}
    return study_page(
        request, study, "screening/rules.html", context, loader="furia_model", config=_editor_config()
    )


@in_study()
def terms(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(request, study, "screening/terms.html", loader="furia_model", config=_editor_config())


def _editor_config() -> dict[str, Any]:
    """The defaults, over which the editor lays the study's edits, and their words."""
    default, names = default_model().definition, words.variable_names()
    variables = {
        name: {
            **variable,
            "name": capfirst(names[name]),
            "unit": words.unit_of(INPUT_OF_VARIABLE.get(name, "")),
            "termNames": words.term_names(name),
        }
        for name, variable in default["variables"].items()
    }
    modules = {
        name: {
            "name": words.module_names()[name],
            "variables": module.variables,
            "output": module.output,
            "rules": {
                rule_key(name, rule): [rule["then"], rule["origin"]] for rule in default["rules"][name]
            },
        }
        for name, module in MODULES.items()
    }
    return {"furia": {"variables": variables, "modules": modules, "origins": words.origin_names()}}
