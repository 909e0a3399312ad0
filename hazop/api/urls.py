from django.urls import path
from rest_framework.routers import SimpleRouter

from hazop.api import calculators, meetings, recommendations, registers, studies, typing_aids, worksheet

router = SimpleRouter()
for prefix, viewset in {
    "studies": studies.StudyViewSet,
    "memberships": studies.MembershipViewSet,
    "invitations": studies.InvitationViewSet,
    "nodes": worksheet.NodeViewSet,
    "deviations": worksheet.DeviationViewSet,
    "causes": worksheet.CauseViewSet,
    "rows": worksheet.RowViewSet,
    "safeguards": registers.SafeguardViewSet,
    "recommendations": recommendations.RecommendationViewSet,
    "participants": meetings.ParticipantViewSet,
    "meetings": meetings.MeetingViewSet,
    "questions": meetings.QuestionViewSet,
    "comments": meetings.CommentViewSet,
}.items():
    router.register(prefix, viewset, basename=f"api-{prefix}")

urlpatterns = [
    *router.urls,
    *typing_aids.urlpatterns,
    path("matrices/", calculators.Presets.as_view(), name="api-matrices"),
    path("calculate/fuzzy-risk/", calculators.FuzzyRisk.as_view(), name="api-fuzzy-risk"),
]
