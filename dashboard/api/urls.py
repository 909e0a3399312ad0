from django.urls import path

from dashboard.api import views

urlpatterns = [
    path("studies/<int:study_id>/dashboard/", views.DashboardView.as_view(), name="api-dashboard"),
    path("studies/<int:study_id>/dashboard/rows/", views.RowsView.as_view(), name="api-dashboard-rows"),
    path(
        "studies/<int:study_id>/dashboard/pictures/<slug:name>/<slug:file_format>/",
        views.PictureView.as_view(),
        name="api-dashboard-picture",
    ),
]
