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
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts.forms import AddUserForm, EditUserForm
from accounts.models import User
from accounts.services import password_link


def _for_administrators(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def checked(request: HttpRequest, **arguments: Any) -> HttpResponse:
        if not cast(User, request.user).is_superuser:
            raise PermissionDenied
        return view(request, **arguments)

    return never_cache(login_required(checked))


@_for_administrators
def users(request: HttpRequest) -> HttpResponse:
    form = AddUserForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        form.instance.set_unusable_password()
        return _show_link(request, form.save())
    everyone = User.objects.order_by("-is_active", Lower("username"))
    return render(request, "account/users.html", {"form": form, "people": everyone})


@_for_administrators
def user(request: HttpRequest, user_id: int) -> HttpResponse:
    person = get_object_or_404(User, pk=user_id)
    sent = request.POST if request.method == "POST" else None
    form = EditUserForm(cast(User, request.user), sent, instance=person)
    if form.is_valid():
        form.save()
        messages.success(request, _("Saved."))
        return redirect("users")
    return render(request, "account/user.html", {"form": form, "person": person})


@require_POST
@_for_administrators
def new_password_link(request: HttpRequest, user_id: int) -> HttpResponse:
    return _show_link(request, get_object_or_404(User, pk=user_id, is_active=True))


def _show_link(request: HttpRequest, person: User) -> HttpResponse:
    return render(request, "account/link.html", {"person": person, "link": password_link(request, person)})
