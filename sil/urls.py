from django.urls import include, path

from sil.views import function, registers

pages = [
    path("", registers.functions, name="sil-functions"),
    path("devices/", registers.devices, name="sil-devices"),
    path("calibration/", registers.calibration, name="sil-calibration"),
    path("functions/<slug:key>/", function.page, name="sil-function"),
    path("functions/<slug:key>/results/", function.results, name="sil-results"),
    path("functions/<slug:key>/data-sheet/", function.sheet_page, name="sil-data-sheet"),
]

urlpatterns = [path("studies/<int:study_id>/sil/", include(pages))]
