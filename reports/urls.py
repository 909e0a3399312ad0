from django.urls import path

from reports import views

urlpatterns = [
    path("studies/<int:study_id>/export/", views.page, name="export"),
    path("studies/<int:study_id>/export/<slug:format_name>/", views.download, name="download"),
    path("studies/<int:study_id>/exports/", views.start, name="start-export"),
    path("studies/<int:study_id>/letterhead/", views.save_letterhead, name="letterhead"),
    path("studies/<int:study_id>/logo/", views.logo, name="logo"),
]
