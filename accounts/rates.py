"""Counting each caller's requests over all workers, without a query for each request."""

import logging
import threading
import time
from collections import Counter

from django.db import OperationalError, transaction
from django.db.models import F

from accounts.models import RequestCount

# A worker reports once this share of the limit has gone by. So each worker may let that much too many in.
_REPORTS_A_LIMIT = 100

logger = logging.getLogger(__name__)


class RequestCounter:
    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._batch = max(limit // _REPORTS_A_LIMIT, 1)
        self._lock = threading.Lock()
        self._minute = 0
        self._seen: Counter[str] = Counter()
        self._refused: set[str] = set()

    def admits(self, caller: str) -> bool:
        minute = int(time.time() // 60)
        with self._lock:
            if minute != self._minute:
                self._minute, self._seen, self._refused = minute, Counter(), set()
            refused = self._refused
            if caller in refused:
                return False
            self._seen[caller] += 1
            seen = self._seen[caller]
        if seen % self._batch == 0 and max(seen, self._report(caller, minute)) > self._limit:
            refused.add(caller)
        return caller not in refused

    def _report(self, caller: str, minute: int) -> int:
        """The total of all workers."""
        try:
            with transaction.atomic():
                row, first = RequestCount.objects.get_or_create(caller=caller, minute=minute)
                RequestCount.objects.filter(pk=row.pk).update(count=F("count") + self._batch)
            if first:
                RequestCount.objects.filter(minute__lt=minute - 5).delete()
        except OperationalError as error:
            logger.warning("Could not count requests: %s", error)
            return 0
        return row.count + self._batch
