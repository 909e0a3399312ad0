"""Letting a site's members into its pages, which extend sites/frame.html."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponseBase
from django.utils.cache import add_never_cache_headers

from hazop.models import Site, SiteRole
from hazop.services.errors import Forbidden, Missing
from hazop.services.sites import site_for
from hazop.views.access import ask_to_sign_in, signed_in_user

P = ParamSpec("P")


def in_site(
    role: str = SiteRole.READER,
) -> Callable[
    [Callable[Concatenate[HttpRequest, Site, P], HttpResponseBase]], Callable[..., HttpResponseBase]
]:
    """Turns the URL's `site_id` into the site. An outsider gets 404, and too low a role 403."""

    def decorate(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
        @wraps(view)
        def checked(request: HttpRequest, site_id: int, **arguments: Any) -> HttpResponseBase:
            user = signed_in_user(request)
            if user is None:
                return ask_to_sign_in(request)
            try:
                response = view(request, site_for(user, site_id, role), **arguments)
            except Missing:
                raise Http404 from None
            except Forbidden:
                raise PermissionDenied from None
            add_never_cache_headers(response)
            return response

        return checked

    return decorate
