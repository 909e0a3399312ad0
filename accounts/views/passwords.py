"""A forgotten password. The link comes by e-mail where that is set up, or else from an administrator."""

import logging
from typing import Any

from allauth.core import ratelimit
from django.conf import settings
from django.contrib.auth.views import PasswordResetConfirmView
from django.core.mail import send_mail
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse_lazy
from django.utils.translation import gettext as _

from accounts.forms import ChoosePasswordForm, ForgottenPasswordForm
from accounts.models import User
from accounts.services import password_link, password_links

logger = logging.getLogger(__name__)


def forgotten_password(request: HttpRequest) -> HttpResponse:
    """The answer is the same whether or not there is such an account."""
    form = ForgottenPasswordForm(request.POST if request.method == "POST" and settings.SENDS_MAIL else None)
    if asked := form.is_valid():
        who = form.cleaned_data["who"]
        if not ratelimit.consume(request, action="reset_password", key=who.lower()):
            return render(request, "429.html", status=429)
        people = User.objects.filter(Q(username__iexact=who) | Q(email__iexact=who), is_active=True)
        # An account with no password belongs to single sign-on, and must not get round it.
        for person in filter(User.has_usable_password, people.exclude(email="")):
            _send_link(request, person)
    context = {"form": form, "asked": asked, "sends_mail": settings.SENDS_MAIL}
    return render(request, "account/forgotten.html", context)


def _send_link(request: HttpRequest, person: User) -> None:
    text = _(
        "Someone asked to reset the password of “%(name)s” in Guideword. Choose a new one here, within a day:"
        "\n\n%(link)s\n\nIf it was not you, there is nothing to do."
    ) % {"name": person.username, "link": password_link(request, person)}
    try:
        send_mail(_("Reset your Guideword password"), text, None, [person.email])
    except OSError as error:
        logger.error("Could not send a password link: %s", error)


class ChoosePassword(PasswordResetConfirmView):
    form_class = ChoosePasswordForm
    template_name = "account/choose_password.html"
    token_generator = password_links
    post_reset_login = True
    success_url = reverse_lazy("home")

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None
