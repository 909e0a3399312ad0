"""The sheets of functions and devices, and the calibration."""

from typing import Any, get_args

from django.http import HttpRequest, HttpResponse

from hazop.models import Study
from hazop.views.access import in_study
from hazop.views.pages import study_page
from hazop.views.paging import place_in_register
from lopa.methods.bands import Sil
from sil.methods.calibration import CATEGORIES, DEFAULT_CALIBRATION
from sil.methods.plausibility import LIKELY_RATES
from sil.models import (
    Device,
    DeviceType,
    Role,
    SafetyFunction,
    SilCalibration,
    Verdict,
)
from sil.pictures.risk_graph import risk_graph_svg
from sil.wording.names import avoidance_names, parameter_names, sil_name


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
    return _paged(request, study, "sil/functions.html", "sil", SafetyFunction)


@in_study()
def devices(request: HttpRequest, study: Study) -> HttpResponse:
    return _paged(request, study, "sil/devices.html", "sil_devices", Device)


def _paged(request: HttpRequest, study: Study, template: str, loader: str, model: Any) -> HttpResponse:
    place = place_in_register(request, model.objects.filter(study=study))
    return study_page(request, study, template, loader=loader, parameters=place, config=script_words())


@in_study()
def device_types(request: HttpRequest, study: Study) -> HttpResponse:
    return _paged(request, study, "sil/device_types.html", "device_types", DeviceType)


@in_study()
def calibration(request: HttpRequest, study: Study) -> HttpResponse:
    context = {"graph": risk_graph_svg(), "rules": SilCalibration.Rule.choices}
    config = script_words() | {"defaults": DEFAULT_CALIBRATION.to_json(), "categories": CATEGORIES}
    return study_page(
        request, study, "sil/calibration.html", context, loader="sil_calibration", config=config
    )
