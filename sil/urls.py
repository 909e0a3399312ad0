from django.urls import include, path

from sil.views import function, options, registers, service, specification

pages = [
    path("", registers.functions, name="sil-functions"),
    path("devices/", registers.devices, name="sil-devices"),
    path("device-types/", registers.device_types, name="sil-device-types"),
    path("srs/", specification.overview, name="sil-specifications"),
    path("cause-and-effect/", specification.cause_and_effect, name="sil-cause-effect"),
    path("in-service/", service.page, name="sil-service"),
    path("functions/<slug:key>/options/", options.page, name="sil-options"),
    path("functions/<slug:key>/srs/", specification.page, name="sil-srs"),
    path("calibration/", registers.calibration, name="sil-calibration"),
    path("functions/<slug:key>/", function.page, name="sil-function"),
    path("functions/<slug:key>/results/", function.results, name="sil-results"),
    path("functions/<slug:key>/data-sheet/", function.sheet_page, name="sil-data-sheet"),
]

urlpatterns = [path("studies/<int:study_id>/sil/", include(pages))]
