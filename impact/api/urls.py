from django.urls import path

from impact.api import views

urlpatterns = [
    path("search/", views.Search.as_view(), name="api-site-search"),
    path("tags/", views.Tags.as_view(), name="api-tag-uses"),
    path("impact/", views.Impact.as_view(), name="api-impact"),
    path("sites/<int:pk>/devices/", views.RankedDevices.as_view(), name="api-ranked-devices"),
]
