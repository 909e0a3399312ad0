from django.urls import path

from jobs import views

urlpatterns = [
    path("jobs/<slug:key>/", views.progress, name="job"),
    path("jobs/<slug:key>/file/", views.download, name="job-file"),
    path("jobs/<slug:key>/cancel/", views.dismiss, name="job-cancel"),
]
