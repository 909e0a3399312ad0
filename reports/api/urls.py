from django.urls import path
from rest_framework.routers import SimpleRouter

from reports.api import views

router = SimpleRouter()
router.register("letterheads", views.LetterheadViewSet, basename="api-letterheads")

urlpatterns = [
    *router.urls,
    path("studies/<int:study_id>/export/<slug:format_name>/", views.Export.as_view(), name="api-export"),
    path("studies/<int:study_id>/logo/", views.Logo.as_view(), name="api-logo"),
]
