"""The SRS of one function, those of the study with their defaults, and the cause and effect chart."""

from django.http import HttpRequest, HttpResponse

from hazop.models import Study
from hazop.views.access import in_study
from hazop.views.pages import study_page
from sil.models import SafetyFunction, SrsDefaults
from sil.services.cause_effect import chart_of
from sil.services.specification import Specification, specifications
from sil.services.trace import unregistered
from sil.views.frame import TONES, function_page, sheet_of
from sil.wording.srs_items import written_items


@in_study()
def page(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    srs = Specification(sheet_of(study, key), SrsDefaults.of(study.id))
    changing = [
        "sil-headline:innerHTML",
        "srs-status",
        *(f"known-{entry.item.code}" for entry in srs.entries),
    ]
    context = {"srs": srs, "changing": ",".join(f"#{each}" for each in changing)}
    return function_page(request, srs.sheet, "sil/srs.html", context)


@in_study()
def overview(request: HttpRequest, study: Study) -> HttpResponse:
    found = specifications(SafetyFunction.objects.filter(study=study))
    context = {
        "lines": [(srs, TONES.get(srs.sheet.result["verdict"], "")) for srs in found],
        "left_out": unregistered(study),
        "items": written_items(),
    }
    return study_page(request, study, "sil/specifications.html", context, loader="srs_defaults")


@in_study()
def cause_and_effect(request: HttpRequest, study: Study) -> HttpResponse:
    chart = chart_of(study)
    lines = [(trip, [trip.marks.get(each.device, "") for each in chart.effects]) for trip in chart.causes]
    context = {"chart": chart, "lines": lines, "left_out": unregistered(study)}
    return study_page(request, study, "sil/cause_effect.html", context)
