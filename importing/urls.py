from django.urls import path

from importing.sil import urls as sil
from importing.views import pages

urlpatterns = [
    path("import/", pages.start, name="import"),
    path("import/mappings/<int:mapping_id>/delete/", pages.forget_mapping, name="import-mapping-delete"),
    path("import/<slug:key>/", pages.preview, name="import-preview"),
    path("import/<slug:key>/view/", pages.view, name="import-view"),
    path("studies/<int:study_id>/imported/", pages.done, name="import-done"),
    path("studies/<int:study_id>/import/", pages.notes, name="import-notes"),
    path("studies/<int:study_id>/import/clear/", pages.clear, name="import-clear"),
    *sil.pages,
]
