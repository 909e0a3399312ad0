"""Letting members and guests into a study's pages."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.utils.cache import add_never_cache_headers

from accounts.models import User
from hazop.models import GUEST, Study, has_role
from hazop.study_methods.rewording import speaking

P = ParamSpec("P")

INVITATIONS = "invitations"


def signed_in_user(request: HttpRequest) -> User | None:
    return request.user if isinstance(request.user, User) else None


def member(request: HttpRequest) -> User:
    user = signed_in_user(request)
    if user is None:
        raise PermissionDenied
    return user


def guest_invitations(request: HttpRequest) -> list[int]:
    return list(request.session.get(INVITATIONS, ()))


def ask_to_sign_in(request: HttpRequest) -> HttpResponse:
    """A script gets a status that it can act on, never the sign-in page in place of its data."""
    if "HX-Request" in request.headers or request.headers.get("Accept") == "application/json":
        return HttpResponse(status=401)
    return redirect_to_login(request.get_full_path())


def in_study(
    role: str = GUEST,
) -> Callable[
    [Callable[Concatenate[HttpRequest, Study, P], HttpResponseBase]], Callable[..., HttpResponseBase]
]:
    """Turns the URL's `study_id` into the study. An outsider gets 404, and too low a role 403."""

    def decorate(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
        @wraps(view)
        def checked(request: HttpRequest, study_id: int, **arguments: Any) -> HttpResponseBase:
            user = signed_in_user(request)
            study = Study.objects.visible_to(user, guest_invitations(request)).filter(pk=study_id).first()
            if study is None and user is None:
                return ask_to_sign_in(request)
            if study is None:
                raise Http404
            if not has_role(study.role, role):
                raise PermissionDenied
            with speaking(study.method):
                response = view(request, study, **arguments)
            if not response.has_header("Cache-Control"):
                add_never_cache_headers(response)
            return response

        return checked

    return decorate
