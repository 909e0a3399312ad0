from django.urls import path

from sites.views import library, overview, reminders, reuse, setup, templates

SITE, STUDY = "sites/<int:site_id>/", "studies/<int:study_id>/"

urlpatterns = [
    path("sites/", setup.sites, name="sites"),
    path("sites/example/", setup.example_site, name="site-example"),
    path(SITE, overview.overview, name="site"),
    path(f"{SITE}lists/<slug:name>/", overview.listed, name="site-list"),
    path(f"{SITE}settings/", setup.settings, name="site-settings"),
    path(f"{SITE}add-study/", setup.add_study, name="site-add-study"),
    path(f"{SITE}templates/", templates.site_templates, name="site-templates"),
    path(f"{SITE}library/", library.site_library, name="site-library"),
    path("templates/", templates.own_templates, name="templates"),
    path("templates/start/", templates.start, name="template-start"),
    path("templates/<int:template_id>/file/", templates.download, name="template-file"),
    path("equipment/", reuse.equipment_libraries, name="equipment"),
    path("reminders/", reminders.reminders, name="reminders"),
    path(f"{STUDY}filing/", setup.file_study, name="study-filing"),
    path(f"{STUDY}site-library/", library.study_library, name="study-site-library"),
    path(f"{STUDY}site-library/<int:entry_id>/", library.study_entry, name="study-site-entry"),
    path(f"{STUDY}copy-nodes/", reuse.copy, name="copy-nodes"),
    path(f"{STUDY}offers/<slug:column>/", reuse.offers, name="offers"),
]
