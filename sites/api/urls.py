from rest_framework.routers import SimpleRouter

from sites.api.sites import SiteMemberViewSet, SiteViewSet

router = SimpleRouter()
router.register("sites", SiteViewSet, basename="api-sites")
router.register("site-members", SiteMemberViewSet, basename="api-site-members")

urlpatterns = router.urls
