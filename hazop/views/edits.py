"""Where every page sends what is typed into it."""

import json
import logging
import re
from typing import Any

import orjson
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.http import require_POST

from hazop.live.transport import PAGE, changes_after
from hazop.models import Change
from hazop.services.cleaning import KEY, LARGEST_ID, is_sound_json
from hazop.services.errors import Refused
from hazop.services.steps import apply_edit
from hazop.views.access import ask_to_sign_in, signed_in_user

logger = logging.getLogger(__name__)

_PAGE = re.compile("[!-~]{0,100}")


@require_POST
def edits(request: HttpRequest, study_id: int) -> HttpResponse:
    """Answers with each step's result, and the changes that the page has not seen, its own included."""
    user = signed_in_user(request)
    # Edits wait for the person who typed them, whoever signs in meanwhile.
    if user is None or request.POST.get("user") != user.username:
        return ask_to_sign_in(request)
    sent = _parsed(request.POST.get("edits", ""))
    if sent is None:
        return JsonResponse({"detail": "The edits are malformed."}, status=400)
    results, made = {}, list[Change]()
    aliases: dict[str, str] = {}
    try:
        for edit in sent["edits"]:
            results[edit["id"]], writer = apply_edit(user, study_id, edit["client"], edit, aliases)
            made += writer.changes
    except Refused as refusal:
        return JsonResponse(refusal.details(), status=refusal.status)
    except (OperationalError, InterfaceError) as error:
        # A full disk or a database that is restarting: the page keeps the edits and tries again.
        logger.error("Could not save an edit: %s", error)
        return HttpResponse(status=503)
    behind = writer.study.sequence - sent["since"]
    if not 0 <= behind < PAGE:
        return _answer({"results": results, "changes": [], "reload": True})
    changes = made if behind == len(made) else changes_after(study_id, sent["since"])
    return _answer({"results": results, "changes": [change.as_json() for change in changes]})


def _answer(body: dict[str, Any]) -> HttpResponse:
    try:
        return HttpResponse(orjson.dumps(body), content_type="application/json")
    except TypeError:
        # Such as a whole number of more than 64 bits.
        return JsonResponse(body)


def _parsed(text: str) -> dict[str, Any] | None:
    try:
        sent: dict[str, Any] = json.loads(text)
        well_formed = (
            is_sound_json(sent)
            and _is_sequence(sent["since"])
            and len(sent["edits"]) > 0
            and all(
                KEY.fullmatch(edit["id"])
                and KEY.fullmatch(edit["client"])
                and _is_sequence(edit["seen"])
                and _PAGE.fullmatch(edit.get("page", ""))
                and all(isinstance(step, dict) for step in edit["steps"])
                for edit in sent["edits"]
            )
        )
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return None
    return sent if well_formed else None


def _is_sequence(value: Any) -> bool:
    return type(value) is int and 0 <= value <= LARGEST_ID
