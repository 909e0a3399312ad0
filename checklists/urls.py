from django.urls import path

from checklists import views

urlpatterns = [
    path("studies/<int:study_id>/checklists/", views.checklists, name="checklists"),
    path("studies/<int:study_id>/incidents/", views.incidents, name="incidents"),
    path("studies/<int:study_id>/incidents/rows/", views.rows_to_link, name="incident-rows"),
]
