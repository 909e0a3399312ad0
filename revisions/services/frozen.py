"""Frozen JSON, kept compressed as a StoredFile."""

import gzip
import json
import zlib
from typing import Any

from django.utils.translation import gettext as _

from archive import upgraded
from hazop.models import StoredFile
from hazop.services.errors import Refused
from hazop.services.kinds import KINDS

# An imported file could otherwise unpack to fill the memory.
_MOST_BYTES = 400 * 1024**2


class Unreadable(Refused):
    def __init__(self) -> None:
        super().__init__(_("What was frozen here is damaged, and cannot be read."))


def packed(data: Any) -> bytes:
    text = json.dumps(data, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return gzip.compress(text.encode(), compresslevel=6, mtime=0)


def unpacked(study_id: int, digest: str) -> dict[str, Any]:
    try:
        content = StoredFile.read(study_id, digest)
        return dict(json.loads(zlib.decompressobj(16 + zlib.MAX_WBITS).decompress(content, _MOST_BYTES)))
    except (StoredFile.DoesNotExist, zlib.error, ValueError, TypeError, RecursionError):
        raise Unreadable from None


def frozen_archive(study_id: int, digest: str) -> dict[str, Any]:
    try:
        return upgraded(unpacked(study_id, digest))
    except (KeyError, TypeError, AttributeError):
        raise Unreadable from None


def files_cited(archive: dict[str, Any], besides: str = "") -> list[str]:
    """The digests in an archive. `besides` names a kind to pass over."""
    kinds = [kind for kind in KINDS.values() if kind.files and kind.name != besides]
    records = ((kind, record) for kind in kinds for record in archive["records"].get(kind.name, []))
    return sorted({digest for kind, record in records for digest in kind.digests(record)})
