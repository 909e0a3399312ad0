"""Having drawings drawn, in a child process that may fail or be stopped without harm to the server.

The results wait in a folder that can be emptied at any time. Each server keeps its own.
"""

import errno
import hashlib
import json
import shutil
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import connection
from django.utils.translation import gettext as _

from drawings.rendering import limits
from drawings.rendering.child import draw
from drawings.services.problems import unusable
from hazop.services.errors import Refused, Unavailable
from jobs.process import run_apart
from jobs.tasks import TaskFailed

_MOST_BYTES_KEPT = 1024**3
_SECONDS_BEFORE_ANOTHER_TRY = 300
# The child counts its own processor time. On a busy machine the clock runs faster than that.
_PATIENCE = 3
_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "png", b"\xff\xd8\xff": "jpeg"}

_children = threading.BoundedSemaphore(2)
# Requests for one page wait for the first of them, and share its result.
_turns = [threading.Lock() for _each in range(64)]
# The server has a fixed number of threads, and edits need most of them.
_line = threading.BoundedSemaphore(12)
_failures: dict[str, tuple[float, list[Any]]] = {}


class Busy(Refused):
    status = 429
    code = "busy"


def format_of(content: bytes) -> str:
    """By content: a file's name and its declared type say nothing."""
    for signature, name in _SIGNATURES.items():
        if content.startswith(signature):
            return name
    if b"%PDF-" in content[:1024]:
        return "pdf"
    # Without the zeros, UTF-16 reads as UTF-8 does.
    if b"PlantModel" in content[:65_536].replace(b"\0", b""):
        return "xml"
    raise unusable("format" if content else "empty")


def rendered(digest: str, read: Callable[[], bytes], job: Mapping[str, Any]) -> Path:
    """The folder with the results of a job of rendering/child.py. `read` is called only if it has to run."""
    name = hashlib.sha256(json.dumps([digest, job], sort_keys=True).encode()).hexdigest()[:40]
    folder = _cache() / name
    if not folder.is_dir():
        _release_database()
        with _place_in_line(), _turns[hash(name) % len(_turns)]:
            failed, problem = _failures.get(name, (0.0, []))
            if problem and time.monotonic() - failed < _SECONDS_BEFORE_ANOTHER_TRY:
                raise unusable(*problem)
            if not folder.is_dir() and (problem := _run(read, job, folder)):
                if problem == ["heavy"]:
                    _failures[name] = time.monotonic(), problem
                if problem == ["storage"]:
                    raise Unavailable(OSError(errno.ENOSPC, "No room to draw"))
                raise unusable(*problem)
    return folder


@contextmanager
def _place_in_line() -> Iterator[None]:
    if not _line.acquire(blocking=False):
        raise Busy(_("The server is busy with drawings. This one will have to wait a moment."))
    try:
        yield
    finally:
        _line.release()


def _run(read: Callable[[], bytes], job: Mapping[str, Any], folder: Path) -> list[Any]:
    """The problem, if there is one."""
    with _children:
        content = read()
        _release_database()
        try:
            _make_room()
            with tempfile.TemporaryDirectory(prefix="work-", dir=_cache()) as work:
                source, results = Path(work, "source"), Path(work, "results")
                source.write_bytes(content)
                results.mkdir()
                places = {"source": str(source), "folder": str(results), "format": format_of(content)}
                problem = _ask_child({**job, **places})
                if not problem:
                    results.rename(folder)
                return problem
        except OSError:
            # Another worker process may have finished first.
            return [] if folder.is_dir() else ["storage"]


def _ask_child(job: Mapping[str, Any]) -> list[Any]:
    try:
        return list(run_apart(draw, job, seconds=limits.MOST_SECONDS * _PATIENCE).result["problem"])
    except TaskFailed:
        # It ran out of time, or PDFium ran out of memory, on which it aborts.
        return ["heavy"]


def _cache() -> Path:
    return Path(settings.DATA_FOLDER) / "cache" / "drawings"


def _release_database() -> None:
    """Those who wait for a drawing must not empty the pool of connections."""
    if not connection.in_atomic_block:
        connection.close()


def _make_room() -> None:
    _cache().mkdir(parents=True, exist_ok=True)
    kept = 0
    with suppress(FileNotFoundError):
        for folder in sorted(_cache().iterdir(), key=lambda each: -each.stat().st_mtime):
            kept += sum(each.stat().st_size for each in folder.iterdir())
            if kept > _MOST_BYTES_KEPT:
                shutil.rmtree(folder, ignore_errors=True)
