from django.urls import path

from jobs.api import views

urlpatterns = [
    path("jobs/<slug:key>/", views.JobDetail.as_view(), name="api-job"),
    path("jobs/<slug:key>/file/", views.JobFile.as_view(), name="api-job-file"),
]
