"""Imports and previews as tasks. All but small files are read in a child process."""

import io
import zipfile
from contextlib import suppress
from typing import Any

from accounts.models import User
from importing.mappings import save_mapping_of
from importing.preview import preview_of
from importing.reading import Reading
from importing.saving import Source, import_file
from jobs.process import run_task
from jobs.tasks import Outcome, Progress, Task, ignore_progress

# Up to this size a file is read in less time than a child process takes to start.
_SMALL_BYTES = 400_000


def is_small(content: bytes) -> bool:
    if len(content) > _SMALL_BYTES:
        return False
    with suppress(zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        parts = zipfile.ZipFile(io.BytesIO(content)).infolist()
        return sum(part.file_size for part in parts) <= 2 * _SMALL_BYTES
    return True


def wait_for(task: Task, source: Source, *arguments: Any) -> Outcome:
    if is_small(source.content):
        return task(ignore_progress, source, *arguments)
    return run_task(task, source, *arguments)


def import_task(
    progress: Progress, source: Source, user_id: int, receipt: str | None = None, save_as: str = ""
) -> Outcome:
    user = User.objects.get(pk=user_id)

    def remember(reading: Reading) -> None:
        if save_as:
            save_mapping_of(user, save_as, reading, source.choices)

    answer = import_file(user, source, receipt, progress, remember)
    return Outcome(answer)


def preview_task(progress: Progress, source: Source) -> Outcome:
    return Outcome(preview_of(source))
