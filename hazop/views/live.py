import re

from django.contrib.sessions.models import Session
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils import timezone
from django.views.decorators.http import require_GET, require_POST

from hazop.live.stream import BrowserStream
from hazop.live.transport import announce_presence
from hazop.models import Role, Study, has_role
from hazop.services.access import latest_sequences
from hazop.views.access import guest_invitations, in_study, signed_in_user

_CURSOR = re.compile(r"([0-9]{1,18}):([0-9]{1,18})")
_MOST_STUDIES = 50


@require_GET
def stream(request: HttpRequest) -> HttpResponseBase:
    """One stream for all of a browser's tabs: `?follow=STUDY:SEQUENCE,…`."""
    user, invitations = signed_in_user(request), guest_invitations(request)
    if user is None and not invitations:
        return HttpResponse(status=401)
    pairs = _CURSOR.findall(request.GET.get("follow", ""))[:_MOST_STUDIES]
    cursors = {int(study): int(sequence) for study, sequence in pairs}
    session = Session.objects.filter(pk=request.session.session_key)

    def access() -> dict[int, int]:
        signed_in = session.filter(expire_date__gt=timezone.now()).exists()
        return latest_sequences(user, list(cursors), invitations) if signed_in else {}

    return BrowserStream(cursors, access).response(request)


@require_POST
@in_study()
def presence(request: HttpRequest, study: Study) -> HttpResponse:
    """Passed on and not stored. Each browser repeats its own, and forgets those that fall silent."""
    user = signed_in_user(request)
    said = {name: request.POST.get(name, "")[:400] for name in ("client", "state", "place")}
    said["draft"] = request.POST.get("draft", "")[-300:] if has_role(study.role, Role.EDITOR) else ""
    who = {
        "user": user.username if user else "",
        "name": user.display_name if user else "",
        "role": study.role,
    }
    announce_presence(study.id, said | who)
    return HttpResponse(status=204)
