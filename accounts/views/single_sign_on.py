from allauth.socialaccount.providers.openid_connect import views as allauth
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_GET, require_POST
from requests import RequestException

from accounts.adapters import single_sign_on_failed


@require_POST
def start(request: HttpRequest, provider_id: str) -> HttpResponse:
    try:
        return allauth.login(request, provider_id)  # type: ignore[no-any-return]
    except RequestException as error:
        return single_sign_on_failed(request, error)


@require_GET
def finish(request: HttpRequest, provider_id: str) -> HttpResponse:
    try:
        return allauth.callback(request, provider_id)  # type: ignore[no-any-return]
    except RequestException as error:
        return single_sign_on_failed(request, error)
