"""Imports and previews as tasks. All but small files are read in a child process."""

import io
import zipfile
from contextlib import suppress
from itertools import islice
from typing import Any

from django.utils.translation import gettext as _

from accounts.models import User
from hazop.services.errors import Invalid
from importing.mappings import save_mapping_of
from importing.preview import Preview
from importing.reading import Reading
from importing.saving import import_file
from importing.sources import Source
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


def preview_task(progress: Progress, source: Source, window: slice, sheet: str | None) -> Outcome:
    """`window` picks the rows, and with a `sheet` its lines of cells too."""
    preview = Preview(source)
    names = [each["name"] for each in preview.summary["extents"]]
    if sheet is not None and sheet not in names and not preview.summary["problem"]:
        raise Invalid({"sheet": _("The file has no sheet named “%(name)s”.") % {"name": sheet[:100]}})
    cells = islice(preview.cells(names.index(sheet)), window.start, window.stop) if sheet in names else ()
    return Outcome(preview.summary | {"rows": preview.rows[window], "cells": [*cells]})
