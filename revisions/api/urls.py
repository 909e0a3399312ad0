from django.urls import path
from rest_framework.routers import SimpleRouter

from revisions.api import records, studies

router = SimpleRouter()
router.register("revisions", records.RevisionViewSet, basename="api-revisions")
router.register("approvals", records.ApprovalViewSet, basename="api-approvals")
router.register("closures", records.ClosureViewSet, basename="api-closures")
router.register("revalidations", records.RevalidationViewSet, basename="api-revalidations")
router.register("reviews", records.ReviewViewSet, basename="api-reviews")

urlpatterns = [
    *router.urls,
    path("studies/<int:study_id>/comparison/", studies.Comparison.as_view(), name="api-comparison"),
    path("studies/<int:study_id>/revalidate/", studies.Revalidate.as_view(), name="api-revalidate"),
]
