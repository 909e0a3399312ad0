from django.conf import settings
from django.urls import URLPattern, URLResolver, include, path
from django.views.decorators.cache import cache_control
from django.views.i18n import set_language
from drf_spectacular.views import SpectacularJSONAPIView, SpectacularSwaggerSplitView

from guideword import views
from hazop.views.messages import Messages

api: list[URLPattern | URLResolver] = [
    path("schema/", SpectacularJSONAPIView.as_view(), name="api-schema"),
    path(
        "docs/",
        SpectacularSwaggerSplitView.as_view(url_name="api-schema", template_name="api.html"),
        name="api-docs",
    ),
    *(path("", include(f"{app}.api.urls")) for app in ["accounts", "jobs", *settings.STUDY_APPS]),
]

urlpatterns = [
    path("healthz", views.health, name="health"),
    path("offline.js", views.offline_worker, name="offline-worker"),
    path("language/", set_language, name="set_language"),
    path(
        "messages.js",
        cache_control(private=True, max_age=settings.WHITENOISE_MAX_AGE)(Messages.as_view()),
        name="messages",
    ),
    path("api/v1/", include(api)),
    path("accounts/", include("accounts.urls")),
    *(path("", include(f"{app}.urls")) for app in ["jobs", *settings.STUDY_APPS]),
]

handler400, handler404, handler500 = views.bad_request, views.not_found, views.server_error
