import re

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.views.decorators.http import require_GET, require_POST

from hazop.live.stream import BrowserStream
from hazop.live.transport import announce_presence
from hazop.models import Role, Study, has_role
from hazop.services.access import latest_sequences, session_holds
from hazop.views.access import guest_invitations, in_study, signed_in_user

_CURSOR = re.compile(r"([0-9]{1,18}):([0-9]{1,18})")
_MOST_STUDIES = 50
# With the draft and the names, this stays under the 8,000 bytes of a PostgreSQL notification.
_SAID = {"client": 40, "state": 10, "place": 400}


@require_GET
def stream(request: HttpRequest) -> HttpResponseBase:
    """One stream for all of a browser's tabs: `?follow=STUDY:SEQUENCE,…`."""
    user, invitations = signed_in_user(request), guest_invitations(request)
    if user is None and not invitations:
        return HttpResponse(status=401)
    pairs = _CURSOR.findall(request.GET.get("follow", ""))[:_MOST_STUDIES]
    cursors = {int(study): int(sequence) for study, sequence in pairs}
    session_key = request.session.session_key

    def access() -> dict[int, int]:
        return latest_sequences(user, list(cursors), invitations) if session_holds(session_key, user) else {}

    return BrowserStream(cursors, access, user.id if user else None).response(request)


@require_POST
@in_study()
def presence(request: HttpRequest, study: Study) -> HttpResponse:
    """Passed on and not stored. Each browser repeats its own, and forgets those that fall silent."""
    user = signed_in_user(request)
    said = {name: request.POST.get(name, "")[:length] for name, length in _SAID.items()}
    said["draft"] = request.POST.get("draft", "")[-300:] if has_role(study.role, Role.EDITOR) else ""
    who = {
        "user": user.username if user else "",
        "name": user.display_name if user else "",
        "role": study.role,
    }
    announce_presence(study.id, said | who)
    return HttpResponse(status=204)
