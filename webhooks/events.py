"""From the studies' change logs to deliveries. It runs beside the saves, which do nothing for it."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from django.db import transaction
from django.db.models import OuterRef, Subquery
from django.db.models.functions import Coalesce
from django.utils import timezone

from hazop.live.transport import changes_after
from hazop.models import Change, Study
from hazop.services.kinds import KINDS
from webhooks.models import Cursor, Delivery, Webhook

ENDINGS = {"create": "created", "update": "updated", "delete": "deleted"}
# What a notice tells of a study that the webhook's administrator may not read.
_BARE = ("study", "kind", "id", "action", "sequence")


def is_event(name: str) -> bool:
    """As `row.updated`, `row.*`, `row` or `*`."""
    kind, _dot, ending = name.partition(".")
    return (kind == "*" or (kind in KINDS and KINDS[kind].content)) and ending in ("", "*", *ENDINGS.values())


def wants(webhook: Webhook, event: str) -> bool:
    kind, ending = event.split(".")
    patterns = (each.partition(".") for each in webhook.events)
    return any(first in ("*", kind) and last in ("", "*", ending) for first, _dot, last in patterns)


def _studies() -> Any:
    # One that is still being imported has version 0.
    return Study.objects.exclude(version=0)


def start_from_now(webhook: Webhook) -> None:
    webhook.cursors.all().delete()
    places = _studies().values_list("id", "sequence")
    Cursor.objects.bulk_create(Cursor(webhook=webhook, study_id=id_, sequence=last) for id_, last in places)


def queue_deliveries(webhook: Webhook) -> None:
    cursors = webhook.cursors.filter(study_id=OuterRef("id")).values("sequence")
    behind = _studies().filter(sequence__gt=Coalesce(Subquery(cursors), 0))
    for study_id in behind.values_list("id", flat=True):
        while _queue_a_page(webhook, study_id):
            pass
    for cursor in webhook.cursors.exclude(study_id__in=Study.objects.values("id")):
        with transaction.atomic():
            if Cursor.objects.filter(pk=cursor.pk).delete()[0]:
                data = {"study": cursor.study_id, "kind": "study", "id": cursor.study_id, "action": "delete"}
                _queue(webhook, [("study.deleted", timezone.now().isoformat(), data)])


def _queue_a_page(webhook: Webhook, study_id: int) -> bool:
    cursor, _made = Cursor.objects.get_or_create(webhook=webhook, study_id=study_id)
    changes = changes_after(study_id, cursor.sequence)
    if not changes:
        return False
    notices = list(_notices(webhook, study_id, changes))
    with transaction.atomic():
        # Another server may have taken the same page.
        if Cursor.objects.filter(pk=cursor.pk, sequence=cursor.sequence).update(
            sequence=changes[-1].sequence
        ):
            _queue(webhook, notices)
    return True


def _notices(webhook: Webhook, study_id: int, changes: list[Change]) -> Iterator[tuple[str, str, Any]]:
    may_read = Study.objects.visible_to(webhook.user).filter(pk=study_id).exists()
    first_edit = Change.objects.filter(study=study_id, sequence=1).values_list("edit", flat=True).first()
    for change in changes:
        # An import is one `study.created`, and not an event for each of its records.
        is_part_of_making = change.edit_id == first_edit and change.sequence > 1
        if change.kind in KINDS and KINDS[change.kind].content and not is_part_of_making:
            data = change.as_json()
            shown = data if may_read else {name: data[name] for name in _BARE}
            yield f"{change.kind}.{ENDINGS[change.action]}", data["time"], shown


def _queue(webhook: Webhook, notices: Iterable[tuple[str, str, Any]]) -> None:
    Delivery.objects.bulk_create(
        Delivery(
            webhook=webhook, event=event, body=json.dumps({"type": event, "timestamp": time, "data": data})
        )
        for event, time, data in notices
        if wants(webhook, event)
    )
