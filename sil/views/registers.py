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
from sil.methods.plausibility import LIKELY_RATES
from sil.models import (
    Device,
    DeviceType,
    Role,
    SafetyFunction,
    ServiceEvent,
    SilCalibration,
    SrsDefaults,
    Verdict,
    VotingGroup,
)
from sil.pictures.risk_graph import risk_graph_svg
from sil.wording.terms import avoidance_names, parameter_names, sil_name


def load_functions(study: Study, query: QueryDict) -> PageData:
    sized = LopaScenario.objects.filter(study=study).exclude(sif=None).values_list("sif", flat=True)
    records: list[Any] = [
        model.objects.all() for model in (Safeguard, SafetyFunction, VotingGroup, Device, DeviceType)
    ]
    return PageData(records, {"sized": sorted(set(sized)), "names": _other_names(study)})


def load_function(study: Study, query: QueryDict) -> PageData:
    """Enough to write one function's texts, and to tell whether an edit to its design is waiting."""
    function = SafetyFunction.objects.filter(study=study, key=query.get("function", ""))
    groups = VotingGroup.objects.filter(function__in=function)
    devices = Device.objects.filter(pk__in=groups.values("devices"))
    return PageData([Safeguard.objects.filter(safety_function__in=function), function, groups, devices])


def load_design(study: Study, query: QueryDict) -> PageData:
    """One function, with every device that it might take, and the names of the others."""
    *own, _devices = load_function(study, query).records
    others = SafetyFunction.objects.filter(study=study).order_by("id")
    named = others.values_list("key", "safeguard__tag", "safeguard__text")
    notes = {"functions": [[key, (tag or text)[:40]] for key, tag, text in named]}
    return PageData([*own, Device.objects.all(), DeviceType.objects.all()], notes)


def load_device_types(study: Study, query: QueryDict) -> PageData:
    return PageData([DeviceType.objects.all(), Device.objects.all()])


def load_defaults(study: Study, query: QueryDict) -> PageData:
    return PageData([SrsDefaults.objects.all()])


def load_service(study: Study, query: QueryDict) -> PageData:
    safeguards = Safeguard.objects.exclude(safety_function=None)
    return PageData(
        [safeguards, SafetyFunction.objects.all(), Device.objects.all(), ServiceEvent.objects.all()]
    )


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
        "likelyRates": LIKELY_RATES,
    }


@in_study()
def functions(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(request, study, "sil/functions.html", loader="sil", config=script_words())


@in_study()
def devices(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(request, study, "sil/devices.html", loader="sil", config=script_words())


@in_study()
def device_types(request: HttpRequest, study: Study) -> HttpResponse:
    return study_page(request, study, "sil/device_types.html", loader="device_types", config=script_words())


@in_study()
def calibration(request: HttpRequest, study: Study) -> HttpResponse:
    context = {"graph": risk_graph_svg(), "rules": SilCalibration.Rule.choices}
    config = script_words() | {"defaults": DEFAULT_CALIBRATION.to_json(), "categories": CATEGORIES}
    return study_page(
        request, study, "sil/calibration.html", context, loader="sil_calibration", config=config
    )
