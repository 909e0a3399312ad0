from typing import Any

from allauth.socialaccount.models import SocialApp
from allauth.socialaccount.providers.oauth2.views import OAuth2CallbackView
from allauth.socialaccount.providers.openid_connect import views as allauth
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_GET, require_POST
from requests import HTTPError, RequestException

from accounts.adapters import single_sign_on_failed


class _BothClaims(allauth.OpenIDConnectOAuth2Adapter):  # type: ignore[misc]
    """allauth reads the user-info reply alone. AD FS puts only `sub` there, or refuses to give one."""

    def complete_login(self, request: HttpRequest, app: Any, token: Any, **answer: Any) -> Any:
        signed = answer["response"].get("id_token")
        claims = self._decode_id_token(app, signed) if signed else {}
        try:
            claims |= self._fetch_user_info(token.token)
        except (HTTPError, KeyError):
            if not signed:
                raise
        if not claims.get("preferred_username") and claims.get("upn"):
            claims["preferred_username"] = claims["upn"].partition("@")[0]
        return self.get_provider().sociallogin_from_response(request, claims)


@require_POST
def start(request: HttpRequest, provider_id: str) -> HttpResponse:
    try:
        return allauth.login(request, provider_id)  # type: ignore[no-any-return]
    except RequestException as error:
        return single_sign_on_failed(request, error)


@require_GET
def finish(request: HttpRequest, provider_id: str) -> HttpResponse:
    try:
        return OAuth2CallbackView.adapter_view(_BothClaims(request, provider_id))(request)  # type: ignore[no-any-return]
    except SocialApp.DoesNotExist:
        raise Http404 from None
    except RequestException as error:
        return single_sign_on_failed(request, error)
