from django.contrib.auth import login
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.first_account import opens_first_account
from accounts.forms import NewAccountForm


@transaction.atomic
def first_account(request: HttpRequest, secret: str) -> HttpResponse:
    if not opens_first_account(secret):
        raise Http404
    form = NewAccountForm(request.POST or None)
    if form.is_valid():
        form.instance.is_superuser = True
        login(request, form.save())
        return redirect("home")
    return render(request, "account/first.html", {"form": form})
