"""The link that creates the first account. It works only while there is none."""

from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from accounts.models import User


def first_account_path() -> str | None:
    return None if User.objects.exists() else reverse("first-account", args=[_secret()])


def opens_first_account(secret: str) -> bool:
    return constant_time_compare(secret, _secret()) and not User.objects.exists()


def _secret() -> str:
    return salted_hmac("first-account", "", algorithm="sha256").hexdigest()[:40]
