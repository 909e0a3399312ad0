from django.urls import path

from exchange.api import jobs

urlpatterns = [
    path("jobs/<slug:key>/", jobs.JobDetail.as_view(), name="api-job"),
    path("jobs/<slug:key>/file/", jobs.JobFile.as_view(), name="api-job-file"),
]
