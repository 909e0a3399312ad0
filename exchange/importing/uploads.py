"""Files that wait in the database while their preview is corrected."""

from pathlib import PureWindowsPath
from typing import Any

from django.core.files.uploadedfile import UploadedFile

from exchange.importing.saving import Source
from exchange.reading import Choices
from exchange.reading.limits import MAX_BYTES
from exchange.reading.sheet import tidy


def source_of(file: "UploadedFile[Any]", choices: Choices) -> Source:
    """One byte past the limit is enough for the reader to refuse the file."""
    return Source(tidy(PureWindowsPath(file.name or "").name), file.read(MAX_BYTES + 1), choices)
