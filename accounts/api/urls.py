from django.urls import path
from rest_framework.routers import SimpleRouter

from accounts.api import tokens, users

router = SimpleRouter()
router.register("tokens", tokens.TokenViewSet, basename="api-tokens")
router.register("users", users.UserViewSet, basename="api-users")

urlpatterns = [*router.urls, path("me/", users.Me.as_view(), name="api-me")]
