"""What a transaction keeps to itself while it has stepped aside, as a locked row does on PostgreSQL.

A claim is a locked file beside the database, so every process sees it, and the system ends it in a crash.
Claims are made and looked at only under the write lock.
"""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout


class Claims:
    def __init__(self, database: str | Path) -> None:
        self._folder = f"{database}-claims"
        self._held: dict[str, BaseFileLock] = {}

    def is_taken(self, name: str) -> bool:
        """By someone else. What an earlier claim left is cleared."""
        path = f"{self._folder}/{name}"
        if name in self._held or not os.path.exists(path):  # noqa: PTH110 (every save asks)
            return False
        try:
            with FileLock(path, blocking=False):
                pass
        except Timeout:
            return True
        with suppress(OSError):
            Path(path).unlink()
        return False

    def hold(self, names: Iterable[str]) -> None:
        for name in set(names) - self._held.keys():
            Path(self._folder).mkdir(exist_ok=True)
            for other in Path(self._folder).iterdir():
                self.is_taken(other.name)
            lock = FileLock(f"{self._folder}/{name}", blocking=False, thread_local=False)
            lock.acquire()
            self._held[name] = lock

    def release(self) -> None:
        while self._held:
            self._held.popitem()[1].release()
