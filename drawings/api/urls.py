from django.urls import path
from rest_framework.routers import SimpleRouter

from drawings.api.coverage import CoverageAnswerViewSet, CoverageView
from drawings.api.tags import DrawingTagViewSet
from drawings.api.views import DrawingViewSet, MarkViewSet

router = SimpleRouter()
router.register("drawings", DrawingViewSet, basename="api-drawings")
router.register("marks", MarkViewSet, basename="api-marks")
router.register("drawing-tags", DrawingTagViewSet, basename="api-drawing-tags")
router.register("coverage-answers", CoverageAnswerViewSet, basename="api-coverage-answers")

urlpatterns = [path("studies/<int:id>/coverage/", CoverageView.as_view(), name="api-coverage"), *router.urls]
