"""An administrator's pages."""

from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts.charges import charge_warnings, hand_over, sole_charges
from accounts.forms import AddUserForm, EditUserForm
from accounts.models import ApiToken, User
from accounts.services import password_link


def for_administrators(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def checked(request: HttpRequest, **arguments: Any) -> HttpResponse:
        if not cast(User, request.user).is_superuser:
            raise PermissionDenied
        return view(request, **arguments)

    return never_cache(login_required(checked))


@for_administrators
def users(request: HttpRequest) -> HttpResponse:
    form = AddUserForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        form.instance.set_unusable_password()
        return _show_link(request, form.save())
    everyone = User.objects.order_by("-is_active", Lower("username"))
    return render(request, "account/users.html", {"form": form, "people": everyone})


@for_administrators
def user(request: HttpRequest, user_id: int) -> HttpResponse:
    person = get_object_or_404(User, pk=user_id)
    sent = request.POST if request.method == "POST" else None
    form = EditUserForm(cast(User, request.user), sent, instance=person)
    if form.is_valid():
        form.save()
        messages.success(request, _("Saved."))
        for warning in (warnings := charge_warnings(person)):
            messages.warning(request, warning)
        return redirect("user", person.id) if warnings else redirect("users")
    person.refresh_from_db()
    context = {
        "tokens": person.tokens.order_by("-id"),
        "now": timezone.now(),
        "charges": sole_charges(person),
    }
    return render(request, "account/user.html", {"form": form, "person": person} | context)


@require_POST
@for_administrators
def revoke_token(request: HttpRequest, user_id: int, token_id: int) -> HttpResponse:
    token = get_object_or_404(ApiToken, pk=token_id, user=user_id)
    token.revoke()
    messages.success(request, _("“%(name)s” is revoked.") % {"name": token.name})
    return redirect("user", user_id)


@require_POST
@for_administrators
def hand_over_study(request: HttpRequest, user_id: int, study_id: int) -> HttpResponse:
    person, successor = get_object_or_404(User, pk=user_id), request.POST.get("successor", "")
    if hand_over(cast(User, request.user), person, study_id, successor):
        messages.success(request, _("%(name)s is now a facilitator of the study.") % {"name": successor})
    else:
        messages.error(
            request, _("Only a study whose facilitator is switched off can be handed to a member.")
        )
    return redirect("user", user_id)


@require_POST
@for_administrators
def new_password_link(request: HttpRequest, user_id: int) -> HttpResponse:
    return _show_link(request, get_object_or_404(User, pk=user_id, is_active=True))


def _show_link(request: HttpRequest, person: User) -> HttpResponse:
    return render(request, "account/link.html", {"person": person, "link": password_link(request, person)})
