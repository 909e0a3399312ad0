from django.urls import path
from rest_framework.routers import SimpleRouter

from sil.api import calculators, records, service

router = SimpleRouter()
for prefix, viewset in {
    "safety-functions": records.SafetyFunctionViewSet,
    "voting-groups": records.VotingGroupViewSet,
    "devices": records.DeviceViewSet,
    "device-types": records.DeviceTypeViewSet,
    "srs-defaults": records.SrsDefaultsViewSet,
    "service-events": records.ServiceEventViewSet,
    "calibrations": records.CalibrationViewSet,
}.items():
    router.register(prefix, viewset, basename=f"api-{prefix}")

urlpatterns = [
    *router.urls,
    path(
        "studies/<int:study_id>/cause-and-effect/", service.CauseAndEffect.as_view(), name="api-cause-effect"
    ),
    path("studies/<int:study_id>/in-service/", service.InService.as_view(), name="api-in-service"),
    path("calculate/risk-graph/", calculators.RiskGraph.as_view(), name="api-risk-graph"),
    path("calculate/pfd/", calculators.Pfd.as_view(), name="api-pfd"),
]
