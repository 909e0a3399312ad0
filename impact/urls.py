from django.urls import path

from impact.views import assessments, bypasses, search

urlpatterns = [
    path("search/", search.search_page, name="search-all"),
    path("tags/", search.tag_page, name="tag"),
    path("sites/<int:site_id>/impact/", assessments.impact, name="site-impact"),
    path("sites/<int:site_id>/devices/", assessments.devices, name="site-devices"),
    path("sites/<int:site_id>/bypasses/", bypasses.bypasses, name="site-bypasses"),
    path("sites/<int:site_id>/bypasses/new/", bypasses.keep, name="bypass-keep"),
    path("sites/<int:site_id>/bypasses/<int:bypass_id>/", bypasses.bypass, name="bypass"),
    path("sites/<int:site_id>/bypasses/<int:bypass_id>/extend/", bypasses.extend, name="bypass-extend"),
    path("sites/<int:site_id>/bypasses/<int:bypass_id>/end/", bypasses.end, name="bypass-end"),
]
