from rest_framework.routers import SimpleRouter

from sites.api.bypasses import BypassViewSet
from sites.api.sites import SiteMemberViewSet, SiteViewSet

router = SimpleRouter()
router.register("sites", SiteViewSet, basename="api-sites")
router.register("site-members", SiteMemberViewSet, basename="api-site-members")
router.register("bypasses", BypassViewSet, basename="api-bypasses")

urlpatterns = router.urls
