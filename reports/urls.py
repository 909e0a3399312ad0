from django.urls import include, path

from reports import views

_OF_A_STUDY = [
    path("export/", views.page, name="export"),
    path("export/<slug:format_name>/", views.download, name="download"),
    path("exports/", views.start, name="start-export"),
    path("letterhead/", views.upload, name="letterhead"),
    path("logo/", views.logo, name="logo"),
    path("report/sections/", views.sections, name="report-sections"),
    path("report/references/", views.references, name="report-references"),
    path("report/preview/", views.preview, name="report-preview"),
    path("report/warnings/", views.warnings, name="report-warnings"),
    path("report/template/", views.template, name="report-template"),
]

urlpatterns = [path("studies/<int:study_id>/", include(_OF_A_STUDY))]
