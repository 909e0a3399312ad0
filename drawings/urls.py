from django.urls import include, path

from drawings import tag_views, views

pages = [
    path("", views.page, {"template": "drawings/markup.html"}, name="drawings"),
    path("list/", views.page, {"template": "drawings/list.html"}, name="drawing-list"),
    path("screen/", views.page, {"template": "drawings/screen.html"}, name="drawing-screen"),
    path("completeness/", tag_views.completeness, name="coverage"),
    path("tags/", views.tag_list, name="drawing-tags"),
    path("tags/sheet/", tag_views.sheet, name="drawing-sheet-tags"),
    path("tags/names/", tag_views.names, name="drawing-tag-names"),
    path(
        "tiles/<slug:digest>/<int:page>/<int:level>/<int:column>/<int:row>/", views.tile, name="drawing-tile"
    ),
]

urlpatterns = [path("studies/<int:study_id>/drawings/", include(pages))]
