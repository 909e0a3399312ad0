from django.urls import path

from dashboard import views

urlpatterns = [
    path("studies/<int:study_id>/dashboard/", views.dashboard, name="dashboard"),
    path(
        "studies/<int:study_id>/dashboard/<slug:name>.<slug:file_format>",
        views.picture,
        name="dashboard-picture",
    ),
]
