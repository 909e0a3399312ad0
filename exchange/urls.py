from django.urls import path

from exchange.views import exports, imports, jobs

urlpatterns = [
    *imports.urlpatterns,
    path("jobs/<slug:key>/", jobs.progress, name="job"),
    path("jobs/<slug:key>/file/", jobs.download, name="job-file"),
    path("jobs/<slug:key>/cancel/", jobs.dismiss, name="job-cancel"),
    path("studies/<int:study_id>/export/", exports.page, name="export"),
    path("studies/<int:study_id>/export/<slug:format_name>/", exports.download, name="download"),
    path("studies/<int:study_id>/exports/", exports.start, name="start-export"),
    path("studies/<int:study_id>/letterhead/", exports.save_letterhead, name="letterhead"),
    path("studies/<int:study_id>/logo/", exports.logo, name="logo"),
]
