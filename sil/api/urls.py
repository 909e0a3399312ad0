from django.urls import path
from rest_framework.routers import SimpleRouter

from sil.api import calculators, records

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
    path("calculate/risk-graph/", calculators.RiskGraph.as_view(), name="api-risk-graph"),
    path("calculate/pfd/", calculators.Pfd.as_view(), name="api-pfd"),
]
