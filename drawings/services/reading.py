"""Having a drawing's tags read, by child processes that may crash or hang without harm to anything else.

What waits to be read is in the database, so a server that stops leaves it for the next.
"""

import hashlib
import json
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import timedelta
from functools import cache, partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import OperationalError
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from filelock import FileLock, Timeout

from drawings.models import LIST, Drawing, DrawingTag
from drawings.reading.found import FoundTag
from drawings.rendering import limits
from drawings.rendering.child import scan
from drawings.services.problems import UnusableFile
from drawings.services.renders import format_of, rendered
from drawings.services.tags import store_reading, store_scan
from hazop.models import Change, Membership, Role, StoredFile
from hazop.services.access import require_editor
from hazop.services.errors import Closed, Invalid, Refused
from hazop.services.kinds import kind_of
from hazop.services.writer import Writer, writing
from jobs.process import release_connection, run_apart
from jobs.tasks import TaskFailed

READING = Drawing.TagsState.READING
# Raise it when the readers change, so that no earlier result is taken from the cache.
_READER = 3
_PAGES_WHILE_WAITING = 20
_CLAIM_LASTS = timedelta(minutes=4)
_HEARTBEAT_SECONDS = 2


class _Overtaken(Exception):
    """The drawing was deleted or replaced meanwhile."""


@cache
def has_ocr() -> bool:
    return all(map(find_spec, ("rapidocr", "onnxruntime")))


def check_pages(content: bytes, pattern: str) -> None:
    """Refuses an upload with a bad page. What this reads is cached, so the reader has it at once."""
    digest = hashlib.sha256(content).hexdigest()
    list(_batches(digest, lambda: content, format_of(content), pattern))


def read_new_files(writer: Writer, changes: Sequence[Change]) -> None:
    """An undo that changes a drawing's file, or brings the drawing back, has it read again too."""
    for change in changes if writer.reverses else ():
        if change.kind == "drawing" and change.after and "file" in change.after:
            drawing = writer.find(kind_of(Drawing), change.record_id)
            if drawing and drawing.format != LIST and not (change.before is None and drawing.tags.exists()):
                is_taken_back = drawing.file == drawing.reading.get("former_file")
                reading = drawing.reading | {"taken_back": is_taken_back}
                writer.derive([(drawing, {"tags_state": READING.value, "reading": reading})])


def read_again(writer: Writer, drawing: Drawing, *, by_ocr: bool = False) -> None:
    require_editor(writer)
    if writer.study.closed:
        raise Closed
    if drawing.format == LIST:
        raise Invalid({"drawing": _("This is a list of tags. Replace it with another spreadsheet.")})
    if by_ocr and not has_ocr():
        raise Invalid({"ocr": _("OCR is not installed on this server.")})
    reading = drawing.reading | {"scanning": [], "wants_ocr": by_ocr}
    writer.derive([(drawing, {"tags_state": READING.value, "reading": reading})])


def read_if_short(drawing_id: int) -> None:
    for drawing in _waiting().filter(pk=drawing_id):
        if len(drawing.pages) <= _PAGES_WHILE_WAITING and not _is_scanning(drawing):
            # If the server is busy, the drawing goes on waiting.
            with suppress(Refused, _Overtaken):
                _read(drawing)


def read_waiting() -> None:
    for drawing in _waiting():
        if not _is_scanning(drawing) and _claim(drawing):
            with _claimed(drawing):
                _read(drawing)


def scan_waiting() -> None:
    """One page at a time on a machine, however many workers it has."""
    for drawing in filter(_is_scanning, _waiting()):
        with suppress(Timeout), FileLock(settings.DATA_FOLDER / "ocr.lock", blocking=False):
            if _claim(drawing):
                with _claimed(drawing):
                    _scan(drawing)


def _waiting() -> QuerySet[Drawing]:
    """The latest first: someone may be waiting for it."""
    waiting = Drawing.objects.filter(tags_state__in=("", READING)).exclude(format=LIST)
    return waiting.select_related("study").order_by("-id")


def _is_scanning(drawing: Drawing) -> bool:
    return bool(drawing.reading.get("scanning")) and drawing.reading.get("file") == drawing.file


def _claim(drawing: Drawing) -> bool:
    is_free = Q(claimed=None) | Q(claimed__lt=timezone.now() - _CLAIM_LASTS)
    return bool(_waiting().filter(is_free, pk=drawing.id).update(claimed=timezone.now()))


@contextmanager
def _claimed(drawing: Drawing) -> Iterator[None]:
    """After an error the claim runs out by itself, so the others get their turn before it is tried again."""
    with suppress(_Overtaken):
        yield
    Drawing.objects.filter(pk=drawing.id).update(claimed=None)


def _report(drawing: Drawing, progress: float) -> None:
    with suppress(OperationalError):
        same = Drawing.objects.filter(pk=drawing.id, file=drawing.file)
        if not same.update(claimed=timezone.now(), progress=round(progress, 3)):
            raise _Overtaken
    release_connection()


def _batches(
    digest: str, read: Callable[[], bytes], file_format: str, pattern: str
) -> Iterator[dict[int, list[FoundTag]]]:
    first, more = 1, file_format in ("pdf", "xml")
    while more:
        folder = rendered(digest, read, {"page": first, "pattern": pattern, "reader": _READER})
        batch = json.loads((folder / "tags").read_text())
        yield {page: [FoundTag(*each) for each in found] for page, found in enumerate(batch["pages"], first)}
        first, more = first + len(batch["pages"]), batch["more"]


def _read(drawing: Drawing) -> None:
    pages: dict[int, list[FoundTag]] = {}
    problem: list[Any] = []
    read = partial(StoredFile.read, drawing.study_id, drawing.file)
    try:
        for batch in _batches(drawing.file, read, drawing.format, drawing.study.tag_pattern):
            pages |= batch
            if len(pages) < len(drawing.pages):
                _report(drawing, len(pages) / len(drawing.pages))
    except UnusableFile as refusal:
        problem = refusal.problem
    except StoredFile.DoesNotExist:
        problem = ["damaged"]
    is_dexpi = drawing.format == "xml"
    with _storing(drawing) as (writer, now):
        if now and not _is_scanning(now):
            numbers = range(1, len(now.pages) + 1) if has_ocr() and not (is_dexpi or problem) else ()
            scanning = [page for page in numbers if now.reading.get("wants_ocr") or not pages.get(page)]
            reader = DrawingTag.Source.DEXPI if is_dexpi else DrawingTag.Source.TEXT
            store_reading(writer, now, reader, pages, scanning, problem)
            Drawing.objects.filter(pk=now.id).update(progress=0, claimed=None)


def _scan(drawing: Drawing) -> None:
    page, count = drawing.reading["scanning"][0], len(drawing.pages)
    before = count - len(drawing.reading["scanning"])
    done, told = 0.0, 0.0

    def note(fraction: float, step: str) -> None:
        nonlocal done
        done = fraction

    def beat() -> None:
        nonlocal told
        if time.monotonic() - told > _HEARTBEAT_SECONDS:
            _report(drawing, (before + done) / count)
            told = time.monotonic()

    found, problem = [], []
    with tempfile.TemporaryDirectory(prefix="guideword-ocr-") as folder:
        source = Path(folder, "source")
        source.write_bytes(StoredFile.read(drawing.study_id, drawing.file))
        arguments = str(source), drawing.format, page, drawing.study.tag_pattern
        try:
            outcome = run_apart(scan, *arguments, seconds=limits.OCR_SECONDS, progress=note, tick=beat)
            found = outcome.result["tags"]
        except TaskFailed:
            problem = ["ocr"]
    with _storing(drawing) as (writer, now):
        if now and _is_scanning(now) and page in now.reading["scanning"]:
            store_scan(writer, now, page, found, problem)


@contextmanager
def _storing(drawing: Drawing) -> Iterator[tuple[Writer, Drawing | None]]:
    """With the drawing as it is under the lock, if it still has the same file and waits."""
    leads = Membership.objects.filter(study=drawing.study_id, role=Role.FACILITATOR).order_by("id")
    if (lead := leads.select_related("user").first()) is None:
        raise _Overtaken
    with writing(lead.user, drawing.study_id) as writer:
        now = writer.find(kind_of(Drawing), drawing.id)
        yield writer, now if now and now.file == drawing.file and now.tags_state in ("", READING) else None
