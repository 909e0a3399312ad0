"""Rules about accounts that pages, the API and commands share."""

from typing import Any

from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _

from accounts.models import User


class _PasswordLinks(PasswordResetTokenGenerator):
    def _make_hash_value(self, user: Any, timestamp: int) -> str:
        counts = (user.times_switched_off, user.password_links)
        return super()._make_hash_value(user, timestamp) + (str(counts) if any(counts) else "")


password_links = _PasswordLinks()


def check_name_is_free(name: str) -> str:
    if User.objects.filter(username__iexact=name).exists():
        raise ValidationError(_("There is already a user with this name."))
    return name


def check_stays_in_charge(administrator: User, user: User, value: bool) -> None:
    """Nobody can take their own rights away, so there is always an administrator left."""
    if user.pk == administrator.pk and not value:
        raise ValidationError(_("Only another administrator can change this for your own account."))


def password_link(request: HttpRequest, user: User) -> str:
    """Lets its holder choose the password. It ends with that, a sign-in, a newer link, or after a day."""
    user.count("password_links")
    path = reverse(
        "password-link",
        args=[urlsafe_base64_encode(str(user.pk).encode()), password_links.make_token(user)],
    )
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)
