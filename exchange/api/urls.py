from django.urls import path
from rest_framework.routers import SimpleRouter

from exchange.api import exports, imports, jobs

router = SimpleRouter()
router.register("letterheads", exports.LetterheadViewSet, basename="api-letterheads")

urlpatterns = [
    *imports.urlpatterns,
    *router.urls,
    path("studies/<int:study_id>/export/<slug:format_name>/", exports.Export.as_view(), name="api-export"),
    path("studies/<int:study_id>/logo/", exports.Logo.as_view(), name="api-logo"),
    path("jobs/<slug:key>/", jobs.JobDetail.as_view(), name="api-job"),
    path("jobs/<slug:key>/file/", jobs.JobFile.as_view(), name="api-job-file"),
]
