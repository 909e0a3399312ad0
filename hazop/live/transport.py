"""Telling the hub what happened: directly within a process, and by a channel across processes."""

import json
import logging
import secrets
import threading
import time
from collections.abc import Sequence
from functools import cache
from typing import Any

from django.db import Error as DatabaseError
from django.db import close_old_connections, connection, transaction

from hazop.live.channels import channel
from hazop.live.hub import CheckAccess, Logged, Presence, hub
from hazop.models import Change, Study

# Past this many changes at once, each stream reads the log for itself, a page at a time.
PAGE = 500
_MOST_CARRIED = 20
_RETRY_SECONDS = 1
_THIS_PROCESS = secrets.token_hex(8)

logger = logging.getLogger(__name__)


def announce_changes(changes: Sequence[Change]) -> None:
    """Called inside the writer's transaction."""
    transaction.on_commit(lambda: _publish(changes), robust=True)
    study_id, room = changes[0].study_id, channel().room_for_changes
    # A small edit travels whole, which saves every other process a query.
    if room and len(changes) <= _MOST_CARRIED:
        notice = _notice("whole", study_id, [change.as_json() for change in changes])
        if len(notice.encode()) <= room:
            channel().send(notice)
            return
    _tell_others("changes", study_id, [changes[0].sequence, changes[-1].sequence])


def announce_presence(study_id: int, presence: dict[str, Any]) -> None:
    presence = presence | {"study": study_id}
    _publish_presence(study_id, presence)
    _tell_others("presence", study_id, presence)


def announce_access_change(*, study: int | None = None, user: int | None = None) -> None:
    """Makes streams check that they are still allowed. Memberships and invitations need no call."""
    transaction.on_commit(lambda: hub.publish(study, [CheckAccess(user)]))
    _tell_others("access", study, user)


def announce_withdrawal(user_id: int, **signal: Any) -> None:
    announce_access_change(user=user_id)


def changes_after(study_id: int, sequence: int, limit: int = PAGE) -> list[Change]:
    changes = Change.objects.filter(study=study_id, sequence__gt=sequence).order_by("sequence")
    return list(changes.select_related("edit__user").defer("edit__answer")[:limit])


@cache
def watch_other_processes() -> None:
    threading.Thread(target=_watch, name="log watcher", daemon=True).start()


def _tell_others(subject: str, study_id: int | None, content: Any) -> None:
    channel().send(_notice(subject, study_id, content))


def _notice(subject: str, study_id: int | None, content: Any) -> str:
    return json.dumps([_THIS_PROCESS, subject, study_id, content], ensure_ascii=False)


def _publish(changes: Sequence[Change]) -> None:
    study_id, last = changes[-1].study_id, changes[-1].sequence
    if study_id in hub.followed():
        hub.publish(study_id, [*map(Logged.of, changes)] if len(changes) < PAGE else [Logged(study_id, last)])


def _publish_presence(study_id: int, presence: dict[str, Any]) -> None:
    hub.publish(study_id, [Presence(study_id, json.dumps(presence, ensure_ascii=False))])


def _watch() -> None:
    interrupted = False
    while True:
        try:
            for notice in channel().listen():
                if interrupted:
                    # Someone may have lost their access while no notice came through.
                    hub.publish(None, [CheckAccess()])
                    interrupted = False
                if notice is None:
                    _publish_unseen()
                else:
                    _hear(*json.loads(notice))
                close_old_connections()
        except Exception as error:  # this thread must outlive any failure
            if not interrupted:
                unexpected = not isinstance(error, DatabaseError)
                logger.warning("Live updates from other processes stopped: %s", error, exc_info=unexpected)
            interrupted = True
            connection.close()
            time.sleep(_RETRY_SECONDS)


def _hear(sender: str, subject: str, study_id: Any, content: Any) -> None:
    if sender == _THIS_PROCESS:
        return
    if subject == "access":
        hub.publish(study_id, [CheckAccess(content)])
    elif subject == "presence":
        _publish_presence(study_id, content)
    elif (published := hub.followed().get(study_id)) is not None:
        first, last = (content[0]["sequence"], content[-1]["sequence"]) if subject == "whole" else content
        published = published or first - 1
        if subject == "whole" and published == first - 1:
            hub.publish(study_id, [*map(Logged.from_json, content)])
        else:
            _publish_from_log(study_id, published, last)


def _publish_unseen() -> None:
    """One query for all viewers, and one more for each study that has moved."""
    if followed := hub.followed():
        for study_id, sequence in Study.objects.filter(pk__in=followed).values_list("id", "sequence"):
            _publish_from_log(study_id, hub.followed().get(study_id, sequence), sequence)


def _publish_from_log(study_id: int, published: int, last: int) -> None:
    if not published or last - published >= PAGE:
        hub.publish(study_id, [Logged(study_id, last)])
    elif last > published and (changes := changes_after(study_id, published)):
        _publish(changes)
