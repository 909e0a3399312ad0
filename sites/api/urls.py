from django.urls import path
from rest_framework.routers import SimpleRouter

from sites.api import reuse
from sites.api.bypasses import BypassViewSet
from sites.api.sites import Reminders, SiteMemberViewSet, SiteViewSet

router = SimpleRouter()
router.register("sites", SiteViewSet, basename="api-sites")
router.register("site-members", SiteMemberViewSet, basename="api-site-members")
router.register("bypasses", BypassViewSet, basename="api-bypasses")
router.register("templates", reuse.TemplateViewSet, basename="api-templates")
router.register("site-library-entries", reuse.SiteEntryViewSet, basename="api-site-library-entries")
router.register("provenances", reuse.ProvenanceViewSet, basename="api-provenances")
router.register("copied-rows", reuse.CopiedRowViewSet, basename="api-copied-rows")

STUDY = "studies/<int:study_id>/"

urlpatterns = [
    *router.urls,
    path("reminders/", Reminders.as_view(), name="api-reminders"),
    path("equipment-libraries/", reuse.EquipmentLibraries.as_view(), name="api-equipment-libraries"),
    path(f"{STUDY}site-library/", reuse.StudyLibrary.as_view(), name="api-study-site-library"),
    path(f"{STUDY}site-library/<int:entry_id>/", reuse.StudyEntry.as_view(), name="api-study-site-entry"),
    path(f"{STUDY}copy-nodes/", reuse.CopyNodes.as_view(), name="api-copy-nodes"),
    path(f"{STUDY}offers/", reuse.Offers.as_view(), name="api-offers"),
]
