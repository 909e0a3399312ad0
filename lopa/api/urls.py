from django.urls import path
from rest_framework.routers import SimpleRouter

from lopa.api import calculators, corrections, libraries, records, scenarios, waiting

router = SimpleRouter()
for prefix, viewset in {
    "lopa-scenarios": scenarios.LopaScenarioViewSet,
    "lopa-factors": records.LopaFactorViewSet,
    "consequence-groups": records.ConsequenceGroupViewSet,
    "human-tasks": records.HumanTaskViewSet,
    "event-trees": records.EventTreeViewSet,
    "frequency-links": records.FrequencyLinkViewSet,
    "lopa-library-entries": libraries.LibraryEntryViewSet,
}.items():
    router.register(prefix, viewset, basename=f"api-{prefix}")

urlpatterns = [
    *router.urls,
    path("studies/<int:pk>/lopa-libraries/", libraries.Libraries.as_view(), name="api-lopa-libraries"),
    path("studies/<int:pk>/corrections/", corrections.Corrections.as_view(), name="api-corrections"),
    path("studies/<int:pk>/refused-inputs/", waiting.RefusedInputs.as_view(), name="api-refused-inputs"),
    path("safeguards/<int:pk>/bypass/", scenarios.Bypass.as_view(), name="api-safeguard-bypass"),
    path(
        "safeguards/<int:pk>/from-library/", libraries.PfdFromLibrary.as_view(), name="api-safeguard-library"
    ),
    path("calculate/lopa/", calculators.Lopa.as_view(), name="api-calculate-lopa"),
    path("calculate/spar-h/", calculators.SparH.as_view(), name="api-calculate-spar-h"),
]
