from django.urls import path
from rest_framework.routers import SimpleRouter

from lopa.api import calculators, records

router = SimpleRouter()
router.register("lopa-scenarios", records.LopaScenarioViewSet, basename="api-lopa-scenarios")

urlpatterns = [
    *router.urls,
    path("calculate/lopa/", calculators.Lopa.as_view(), name="api-calculate-lopa"),
    path("calculate/spar-h/", calculators.SparH.as_view(), name="api-calculate-spar-h"),
]
