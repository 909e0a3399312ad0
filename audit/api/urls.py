from django.urls import path, re_path
from rest_framework.routers import SimpleRouter

from audit.api import actions, check

router = SimpleRouter()
router.register("evidence", actions.EvidenceViewSet, basename="api-evidence")
router.register("waivers", check.WaiverViewSet, basename="api-waivers")

urlpatterns = [
    *router.urls,
    re_path(
        r"^recommendations/export/(?P<file_format>xlsx|csv)/$",
        actions.RegisterFileViewSet.as_view({"get": "export"}),
        name="api-recommendations-export",
    ),
    path(
        "safeguards/<int:pk>/merge/",
        check.SafeguardMergeViewSet.as_view({"post": "merge"}),
        name="api-safeguards-merge",
    ),
    path("studies/<int:id>/check/", check.Tally.as_view(), name="api-studies-check"),
    path("studies/<int:id>/findings/", check.Findings.as_view(), name="api-studies-findings"),
]
