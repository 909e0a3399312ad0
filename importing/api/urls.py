from django.urls import path
from rest_framework.routers import SimpleRouter

from importing.api import tag_lists, views
from importing.sil import urls as sil

router = SimpleRouter()
router.register("import-mappings", views.ImportMappingViewSet, basename="api-import-mappings")
urlpatterns = [
    path("imports/", views.Imports.as_view(), name="api-imports"),
    path("imports/preview/", views.ImportPreview.as_view(), name="api-import-preview"),
    path("studies/<int:study_id>/import/", views.StudyImport.as_view(), name="api-study-import"),
    path(
        "studies/<int:study_id>/import/clear/", views.ClearImportWarnings.as_view(), name="api-import-clear"
    ),
    path("studies/<int:study_id>/tag-list/", tag_lists.TagList.as_view(), name="api-tag-list"),
    *sil.api,
    *router.urls,
]
