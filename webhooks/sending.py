"""Sending what is due, signed as Standard Webhooks describes, and trying again after a failure."""

import threading
from datetime import timedelta
from typing import Any

import urllib3
from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone
from standardwebhooks import Webhook as Signer

from jobs.process import release_connection
from webhooks import addresses
from webhooks.events import queue_deliveries
from webhooks.models import Delivery, Webhook

PAUSES = [timedelta(seconds=each) for each in (5, 60, 300, 1800, 7200, 18_000, 36_000, 86_400)]
KEPT = timedelta(days=30)
_TIMEOUT_SECONDS = 10
# After this, a delivery that a dead server had claimed is free again.
_CLAIM = timedelta(minutes=5)

# By webhook, so that a slow receiver holds up only its own.
_senders: dict[int, threading.Thread] = {}


def working_webhooks() -> QuerySet[Webhook]:
    """A webhook stops when its administrator's access ends."""
    return Webhook.objects.filter(active=True, user__is_active=True, user__is_superuser=True).select_related(
        "user"
    )


def follow_changes() -> None:
    for webhook in working_webhooks():
        queue_deliveries(webhook)
        is_busy = webhook.id in _senders and _senders[webhook.id].is_alive()
        if not is_busy and _due(webhook.id).exists():
            _senders[webhook.id] = threading.Thread(target=_in_thread, args=[webhook.id], daemon=True)
            _senders[webhook.id].start()


def forget_old_deliveries() -> None:
    Delivery.objects.filter(created__lt=timezone.now() - KEPT).delete()


def _in_thread(webhook_id: int) -> None:
    try:
        send_due(webhook_id)
    finally:
        connection.close()


def _due(webhook_id: int) -> QuerySet[Delivery]:
    due = Delivery.objects.filter(next_attempt__lte=timezone.now())
    return due.filter(webhook__in=working_webhooks().filter(pk=webhook_id)).order_by("id")


def send_due(webhook_id: int) -> None:
    while delivery := _due(webhook_id).select_related("webhook").first():
        unclaimed = Delivery.objects.filter(pk=delivery.id, next_attempt=delivery.next_attempt)
        if unclaimed.update(next_attempt=timezone.now() + _CLAIM):
            # So that no database connection waits on a receiver.
            release_connection()
            _record(delivery, *_attempt(delivery))


def _attempt(delivery: Delivery) -> tuple[int | None, str]:
    try:
        url = addresses.checked_url(delivery.webhook.url)
        *others, last = addresses.allowed_addresses(url)
        for address in others:
            try:
                return _post(url, address, delivery), ""
            except urllib3.exceptions.ConnectTimeoutError:
                continue
        return _post(url, last, delivery), ""
    except (addresses.BadAddress, urllib3.exceptions.HTTPError, OSError, ValueError) as error:
        return None, str(error)[:300]


def _post(url: urllib3.util.Url, address: str, delivery: Delivery) -> int:
    now = timezone.now()
    headers = {
        "Host": str(url.netloc),
        "Content-Type": "application/json",
        "User-Agent": "Guideword",
        "webhook-id": delivery.key,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": Signer(delivery.webhook.secret).sign(delivery.key, now, delivery.body),
    }
    if url.scheme == "https":
        pool: Any = urllib3.HTTPSConnectionPool(
            address, url.port or 443, server_hostname=addresses.host_of(url)
        )
    else:
        pool = urllib3.HTTPConnectionPool(address, url.port or 80)
    with pool:
        options = {"redirect": False, "retries": False, "preload_content": False, "timeout": _TIMEOUT_SECONDS}
        with pool.urlopen("POST", url.request_uri, delivery.body.encode(), headers, **options) as response:
            return int(response.status)


def _record(delivery: Delivery, status: int | None, error: str) -> None:
    now = timezone.now()
    attempts = [*delivery.attempts, {"time": now.isoformat(), "status": status, "error": error}]
    if status is not None and 200 <= status < 300:
        state, next_attempt = Delivery.State.DELIVERED, None
    elif len(attempts) > len(PAUSES):
        state, next_attempt = Delivery.State.FAILED, None
    else:
        state, next_attempt = Delivery.State.WAITING, now + PAUSES[len(attempts) - 1]
    Delivery.objects.filter(pk=delivery.id).update(attempts=attempts, state=state, next_attempt=next_attempt)


def send_again(deliveries: QuerySet[Delivery]) -> int:
    return deliveries.update(state=Delivery.State.WAITING, next_attempt=timezone.now())
