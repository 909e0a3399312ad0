"""The sheets of functions and devices, and the calibration."""

from typing import Any, get_args

from django.http import HttpRequest, HttpResponse, QueryDict

from hazop.extensions import PageData
from hazop.methods import tags
from hazop.models import Safeguard, Study
from hazop.views.access import in_study
from hazop.views.pages import study_page
from lopa.methods.bands import Sil
from lopa.models import LopaScenario
from sil.methods.calibration import CATEGORIES, DEFAULT_CALIBRATION
from sil.models import Device, DeviceType, Role, SafetyFunction, SilCalibration, Verdict, VotingGroup
from sil.pictures.risk_graph import risk_graph_svg
from sil.wording.terms import avoidance_names, parameter_names, sil_name


def load_functions(study: Study, query: QueryDict) -> PageData:
    sized = LopaScenario.objects.filter(study=study).exclude(sif=None).values_list("sif", flat=True)
    records: list[Any] = [
        model.objects.all() for model in (Safeguard, SafetyFunction, VotingGroup, Device, DeviceType)
    ]
    return PageData(records, {"sized": sorted(set(sized)), "names": _other_names(study)})


def _other_names(study: Study) -> dict[int, list[str]]:
    """By safeguard, the tags that its text gives it, where its own tag is blank or another."""
    pattern, found = study.tag_pattern, {}
    for number, tag, text in Safeguard.objects.filter(study=study).values_list("id", "tag", "text"):
        first = [str(each.tags[0]) for each in tags.mentions(text, pattern)[:1] if not each.start]
        named = {tags.device_tag(text, pattern), *first}
        if others := sorted(name for name in named if name and not tags.same(name, tag)):
            found[number] = others
    return found


def load_calibration(study: Study, query: QueryDict) -> PageData:
    return PageData([SilCalibration.objects.all()])


def script_words() -> dict[str, Any]:
    return {
        "sils": {sil: sil_name(sil) for sil in get_args(Sil)},
        "verdicts": dict(Verdict.choices),
        "subsystems": Role.choices,
        "parameters": parameter_names(),
        "avoidance": avoidance_names(),
    }


@in_study()
def functions(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(request, study, "sil/functions.html", loader="sil", config=script_words())


@in_study()
def devices(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(request, study, "sil/devices.html", loader="sil", config=script_words())


@in_study()
def calibration(request: HttpRequest, study: Study) -> HttpResponse:
    context = {"graph": risk_graph_svg(), "rules": SilCalibration.Rule.choices}
    config = script_words() | {"defaults": DEFAULT_CALIBRATION.to_json(), "categories": CATEGORIES}
    return study_page(
        request, study, "sil/calibration.html", context, loader="sil_calibration", config=config
    )
