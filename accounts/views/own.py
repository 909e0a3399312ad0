"""One's own account and tokens."""

from datetime import timedelta
from typing import cast

from allauth.socialaccount.models import SocialAccount
from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts.forms import ProfileForm, TokenForm
from accounts.models import ApiToken, User
from accounts.signals import withdraw_access


@login_required
def profile(request: HttpRequest) -> HttpResponse:
    user = User.objects.get(pk=cast(User, request.user).pk)
    form = ProfileForm(request.POST if request.method == "POST" else None, instance=user)
    if form.is_valid():
        form.save()
        messages.success(request, _("Saved."))
        return redirect("profile")
    connected = SocialAccount.objects.filter(user=user).exists()
    return render(request, "account/profile.html", {"form": form, "connected": connected})


@never_cache
@login_required
def tokens(request: HttpRequest) -> HttpResponse:
    user, now, secret = cast(User, request.user), timezone.now(), None
    form = TokenForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        name, days, read_only = (form.cleaned_data[each] for each in ("name", "days", "read_only"))
        secret = ApiToken.issue(user, name, now + timedelta(days) if days else None, read_only=read_only)
        form = TokenForm()
    # No redirect: the secret would have to be stored to survive one.
    context = {"form": form, "secret": secret, "tokens": user.tokens.order_by("-id"), "now": now}
    return render(request, "account/tokens.html", context)


@require_POST
@login_required
def revoke_token(request: HttpRequest, token_id: int) -> HttpResponse:
    token = get_object_or_404(ApiToken, pk=token_id, user=request.user)
    token.revoke()
    messages.success(request, _("“%(name)s” is revoked.") % {"name": token.name})
    return redirect("tokens")


@require_POST
def sign_out(request: HttpRequest) -> HttpResponse:
    user_id = request.user.pk
    logout(request)
    if user_id:
        withdraw_access(user_id)
    return redirect("account_login")
