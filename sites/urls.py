from django.urls import path

from sites.views import overview, setup

urlpatterns = [
    path("sites/", setup.sites, name="sites"),
    path("sites/<int:site_id>/", overview.overview, name="site"),
    path("sites/<int:site_id>/settings/", setup.settings, name="site-settings"),
    path("sites/<int:site_id>/add-study/", setup.add_study, name="site-add-study"),
    path("studies/<int:study_id>/filing/", setup.file_study, name="study-filing"),
]
