from django.urls import include, path

from drawings import views

pages = [
    path("", views.page, {"template": "drawings/markup.html"}, name="drawings"),
    path("list/", views.page, {"template": "drawings/list.html"}, name="drawing-list"),
    path("screen/", views.page, {"template": "drawings/screen.html"}, name="drawing-screen"),
    path(
        "tiles/<slug:digest>/<int:page>/<int:level>/<int:column>/<int:row>/", views.tile, name="drawing-tile"
    ),
]

urlpatterns = [path("studies/<int:study_id>/drawings/", include(pages))]
