from django.urls import path
from rest_framework.routers import SimpleRouter

from screening.api import views

router = SimpleRouter()
router.register("screenings", views.ScreeningViewSet, basename="api-screenings")
router.register("substances", views.SubstanceViewSet, basename="api-substances")
router.register("furia-models", views.FuriaModelViewSet, basename="api-furia-models")

urlpatterns = [
    *router.urls,
    path("studies/<int:study_id>/furia/", views.StudyDefinition.as_view(), name="api-furia-definition"),
    path("calculate/furia/", views.FuriaCalculator.as_view(), name="api-furia"),
]
