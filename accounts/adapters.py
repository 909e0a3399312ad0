"""What django-allauth does differently here."""

import logging
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from django.conf import settings
from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.models import User


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        """Accounts come from the first link, an invitation, an administrator or single sign-on."""
        return False

    def add_message(
        self, request: HttpRequest, level: int, template: str = "", *args: Any, **more: Any
    ) -> None:
        if not template.endswith("/logged_in.txt"):
            super().add_message(request, level, template, *args, **more)

    def respond_user_inactive(self, request: HttpRequest, user: User) -> HttpResponse:
        return back_to_sign_in(request, _("This account is switched off. Ask an administrator."))

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("profile")

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """allauth counts each host name apart, which would give every alias five tries of its own."""
        return str(credentials.get("username", "")).lower()


class SingleSignOnAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest, sociallogin: Any) -> bool:
        return True

    def populate_user(self, request: HttpRequest, sociallogin: Any, data: dict[str, Any]) -> Any:
        user = super().populate_user(request, sociallogin, data)
        user.first_name, user.last_name = (data.get("name") or user.get_full_name())[:150], ""
        return user

    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        """A name or an address proves nothing, so only its owner can connect an account that exists."""
        if sociallogin.is_existing or sociallogin.state.get("process") == "connect":
            return
        newcomer = sociallogin.user
        alike = Q(username__iexact=newcomer.username) | (Q(email__iexact=newcomer.email) & ~Q(email=""))
        if User.objects.filter(alike).exists():
            message = _(
                "There is an account with your name or address. Sign in with its password, "
                "and connect it under “My account”."
            )
        elif not settings.SINGLE_SIGN_ON_CREATES_ACCOUNTS:
            message = _("You have no account here yet. Ask an administrator.")
        else:
            return
        raise ImmediateHttpResponse(back_to_sign_in(request, message))

    def is_auto_signup_allowed(self, request: HttpRequest, sociallogin: Any) -> bool:
        return True

    def on_authentication_error(self, request: HttpRequest, provider: Any, **details: Any) -> None:
        raise ImmediateHttpResponse(
            single_sign_on_failed(request, details.get("exception") or details.get("error"))
        )

    def get_connect_redirect_url(self, request: HttpRequest, socialaccount: Any) -> str:
        return reverse("profile")


def single_sign_on_failed(request: HttpRequest, cause: object) -> HttpResponse:
    logging.getLogger(__name__).warning("Single sign-on failed: %s", cause)
    return back_to_sign_in(request, _("Single sign-on did not work. Try again, or ask an administrator."))


def back_to_sign_in(request: HttpRequest, message: str) -> HttpResponse:
    messages.error(request, message)
    return redirect("account_login")
