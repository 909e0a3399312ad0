from rest_framework.routers import SimpleRouter

from drawings.api.views import DrawingViewSet, MarkViewSet

router = SimpleRouter()
router.register("drawings", DrawingViewSet, basename="api-drawings")
router.register("marks", MarkViewSet, basename="api-marks")

urlpatterns = router.urls
