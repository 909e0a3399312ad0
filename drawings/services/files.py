"""Checking an upload, and the tiles of a stored drawing."""

import hashlib
import json
from collections.abc import Callable
from functools import partial
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _

from drawings.models import Drawing
from drawings.rendering import geometry, limits
from drawings.services.problems import unusable
from drawings.services.renders import format_of, rendered
from hazop.models import StoredFile
from hazop.services.errors import Invalid, Missing


def checked_upload(upload: Any) -> bytes:
    """Draws the first page, which proves the file. Call it before the edit, so that no lock waits on it."""
    if not isinstance(upload, UploadedFile):
        raise Invalid({"file": _("Choose a file to upload.")})
    if (upload.size or 0) > limits.MOST_MEGABYTES * 1024**2:
        raise unusable("bytes")
    content: bytes = upload.read()
    # PDFium would show what is left of a file that was cut short, with lines missing.
    if format_of(content) == "pdf" and b"%%EOF" not in content.rstrip(b"\0 \r\n")[-4096:]:
        raise unusable("damaged")
    page_sizes(hashlib.sha256(content).hexdigest(), lambda: content)
    return content


def page_sizes(digest: str, read: Callable[[], bytes]) -> list[list[int]]:
    return list(json.loads((rendered(digest, read, {"page": 1}) / "sizes").read_text()))


def tile(drawing: Drawing, page: int, level: int, column: int, row: int) -> bytes:
    if not 1 <= page <= len(drawing.pages) or not geometry.has_tile(
        drawing.pages[page - 1], level, column, row
    ):
        raise Missing
    folder = rendered(drawing.file, partial(StoredFile.read, drawing.study_id, drawing.file), {"page": page})
    try:
        return (folder / geometry.tile_name(level, column, row)).read_bytes()
    except FileNotFoundError:
        raise Missing from None
