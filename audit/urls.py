from django.urls import include, path

from audit.views import actions, check

study = [
    path("recommendations/", actions.recommendations, name="recommendations"),
    path("recommendations/export/<slug:file_format>/", actions.export, name="recommendations-export"),
    path("evidence/<int:evidence_id>/", actions.evidence, name="evidence"),
    path("check/", check.page, name="check"),
    path("check/findings/", check.findings, name="findings"),
    path("check/merge/", check.merge_form, name="merge-form"),
]

urlpatterns = [
    path("actions/", actions.mine, name="my-actions"),
    path("studies/<int:study_id>/", include(study)),
]
