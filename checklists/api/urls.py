from rest_framework.routers import SimpleRouter

from checklists.api.views import ChecklistQuestionViewSet, ChecklistViewSet, IncidentViewSet

router = SimpleRouter()
router.register("checklists", ChecklistViewSet, basename="api-checklists")
router.register("checklist-questions", ChecklistQuestionViewSet, basename="api-checklist-questions")
router.register("incidents", IncidentViewSet, basename="api-incidents")

urlpatterns = router.urls
