from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from hazop.services.turns import a_turn
from hazop.views.access import member
from sites.models import DigestChoice
from sites.services.reminders import reminders_of


@login_required
def reminders(request: HttpRequest) -> HttpResponse:
    user = member(request)
    if request.method == "POST":
        language = request.POST.get("language", "")
        with a_turn():
            DigestChoice(
                user=user,
                wanted="wanted" in request.POST,
                language=language if language in dict(settings.LANGUAGES) else "",
            ).save()
        messages.success(request, _("Saved."))
        return redirect("reminders")
    context = {
        "reminders": reminders_of(user),
        "choice": DigestChoice.objects.filter(user=user).first() or DigestChoice(),
        "sends_mail": settings.SENDS_MAIL,
    }
    return render(request, "sites/reminders.html", context)
