from django.urls import include, path

from revisions.views import comparison, pages

study = [
    path("revisions/", pages.revisions, name="revisions"),
    path("revisions/compare/", comparison.comparison, name="comparison"),
    path("revisions/<int:revision_id>/export/<slug:format_name>/", pages.export, name="revision-export"),
    path("revalidation/progress/", pages.review_progress, name="review-progress"),
    path("revalidation/next/", pages.next_review, name="next-review"),
]

urlpatterns = [path("studies/<int:study_id>/", include(study))]
