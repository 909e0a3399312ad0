"""Telling the hub what happened: directly within a process, and by watching the log across processes."""

import json
import logging
import threading
import time
from collections.abc import Sequence
from functools import cache
from typing import Any

from django.db import Error as DatabaseError
from django.db import connection, transaction

from hazop.live.hub import CheckAccess, Logged, Message, Presence, hub
from hazop.models import Change, Study

# Past this many changes at once, each stream reads the log for itself, a page at a time.
PAGE = 500
_POLL_SECONDS = 0.25

logger = logging.getLogger(__name__)


def announce_changes(changes: Sequence[Change]) -> None:
    """Called inside the writer's transaction."""
    transaction.on_commit(lambda: _publish(changes), robust=True)


def announce_presence(study_id: int, presence: dict[str, Any]) -> None:
    hub.publish(
        study_id, [Presence(study_id, json.dumps(presence | {"study": study_id}, ensure_ascii=False))]
    )


def announce_access_change() -> None:
    """Makes every stream check that it is still allowed. Memberships and invitations need no call."""
    transaction.on_commit(lambda: hub.publish(None, [CheckAccess()]))


def changes_after(study_id: int, sequence: int, limit: int = PAGE) -> list[Change]:
    changes = Change.objects.filter(study=study_id, sequence__gt=sequence).order_by("sequence")
    return list(changes.select_related("edit__user").defer("edit__answer")[:limit])


@cache
def watch_other_processes() -> None:
    threading.Thread(target=_watch, name="log watcher", daemon=True).start()


def _publish(changes: Sequence[Change]) -> None:
    last = changes[-1]
    if last.study_id not in hub.followed():
        return
    messages: list[Message] = [Logged(last.study_id, last.sequence)]
    hub.publish(last.study_id, [*map(Logged.of, changes)] if len(changes) < PAGE else messages)


def _watch() -> None:
    while True:
        time.sleep(_POLL_SECONDS)
        try:
            _publish_unseen()
        except DatabaseError as error:
            logger.warning("Live updates cannot read the change log: %s", error)
            time.sleep(1)
        finally:
            connection.close()


def _publish_unseen() -> None:
    """One query for all viewers, and one more for each study that has moved."""
    if followed := hub.followed():
        for study_id, sequence in Study.objects.filter(pk__in=followed).values_list("id", "sequence"):
            if not followed[study_id] or sequence - followed[study_id] >= PAGE:
                hub.publish(study_id, [Logged(study_id, sequence)])
            elif sequence > followed[study_id] and (changes := changes_after(study_id, followed[study_id])):
                _publish(changes)
