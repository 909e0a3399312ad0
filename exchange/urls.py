from django.urls import path

from exchange.views import jobs

urlpatterns = [
    path("jobs/<slug:key>/", jobs.progress, name="job"),
    path("jobs/<slug:key>/file/", jobs.download, name="job-file"),
    path("jobs/<slug:key>/cancel/", jobs.dismiss, name="job-cancel"),
]
