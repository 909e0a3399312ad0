from django.urls import path
from rest_framework.routers import SimpleRouter

from reports.api import views

router = SimpleRouter()
router.register("letterheads", views.LetterheadViewSet, basename="api-letterheads")
router.register("report-settings", views.SettingsViewSet, basename="api-report-settings")
router.register("report-sections", views.SectionViewSet, basename="api-report-sections")
router.register("report-pictures", views.PictureViewSet, basename="api-report-pictures")
router.register("report-attachments", views.AttachmentViewSet, basename="api-report-attachments")
router.register("report-references", views.ReferenceViewSet, basename="api-report-references")
router.register("report-abbreviations", views.AbbreviationViewSet, basename="api-report-abbreviations")

urlpatterns = [
    *router.urls,
    path("studies/<int:study_id>/export/<slug:format_name>/", views.Export.as_view(), name="api-export"),
    path("studies/<int:study_id>/logo/", views.Logo.as_view(), name="api-logo"),
    path("studies/<int:study_id>/report-template/", views.Template.as_view(), name="api-report-template"),
    path("studies/<int:study_id>/report-pictures/", views.Pictures.as_view(), name="api-report-picture"),
    path(
        "studies/<int:study_id>/report-attachments/",
        views.Attachments.as_view(),
        name="api-report-attachment",
    ),
    path("studies/<int:study_id>/report-warnings/", views.Warnings.as_view(), name="api-report-warnings"),
]
