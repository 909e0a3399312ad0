from django.conf import settings
from django.http import HttpRequest


def single_sign_on(request: HttpRequest) -> dict[str, str]:
    """The provider's name, or nothing."""
    return {"single_sign_on": settings.SINGLE_SIGN_ON["name"] if settings.SINGLE_SIGN_ON else ""}
