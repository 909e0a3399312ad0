"""What may be attached as evidence. A file must be what its name says it is."""

import re
import zlib
from collections.abc import Callable
from io import BytesIO
from zipfile import BadZipFile, ZipFile

from django.utils.translation import gettext as _
from PIL import Image

from hazop.services.errors import Invalid

MOST_MEGABYTES = 20
MOST_BYTES = MOST_MEGABYTES * 1024 * 1024
MOST_MEGAPIXELS = 80

_OFFICE = "application/vnd.openxmlformats-officedocument"
_MOST_UNPACKED_BYTES = 10 * MOST_BYTES
_END_OF_PDF = re.compile(rb"startxref\s+\d+\s+%%EOF")
_CONTROL_BYTES = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_UNSAFE_IN_A_NAME = re.compile("[\x00-\x1f\x7f/\\\\\u202a-\u202e\u2066-\u2069]")


def checked_type(name: str, content: bytes) -> str:
    """The media type. Raises Invalid with the cause."""
    extension = name.rpartition(".")[2].lower()
    if _UNSAFE_IN_A_NAME.search(name):
        raise _refusal(_("The file's name holds a slash or a control character."))
    if "." not in name or extension not in TYPES:
        raise _refusal(_("Evidence must be one of: %(types)s.") % {"types": ", ".join(TYPES)})
    if not content:
        raise _refusal(_("The file is empty."))
    check_size(len(content))
    media_type, fits = TYPES[extension]
    if not fits(content):
        message = _("“%(name)s” is damaged, is encrypted, or is not a %(type)s file.")
        raise _refusal(message % {"name": name, "type": extension.upper()})
    return media_type


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise _refusal(_("The file is larger than %d MB.") % MOST_MEGABYTES)


def _refusal(message: str) -> Invalid:
    return Invalid({"file": message})


def _is_pdf(content: bytes) -> bool:
    return content.startswith(b"%PDF-") and _END_OF_PDF.search(content.rstrip(b"\0 \r\n")[-4096:]) is not None


def _image(image_format: str) -> Callable[[bytes], bool]:
    def fits(content: bytes) -> bool:
        too_large = _refusal(_("The picture has more than %d million pixels.") % MOST_MEGAPIXELS)
        try:
            with Image.open(BytesIO(content), formats=[image_format]) as image:
                if image.width * image.height > MOST_MEGAPIXELS * 1_000_000:
                    raise too_large
                if image_format == "PNG":
                    image.verify()
                else:
                    image.draft("L", (1, 1))
                    image.load()
        except Image.DecompressionBombError:
            raise too_large from None
        except (OSError, SyntaxError, ValueError):
            return False
        return True

    return fits


def _office(folder: str) -> Callable[[bytes], bool]:
    def fits(content: bytes) -> bool:
        try:
            with ZipFile(BytesIO(content)) as archive:
                names = archive.namelist()
                if any(name.lower().endswith("vbaproject.bin") for name in names):
                    raise _refusal(_("The file holds macros. Attach a copy without them, or a PDF."))
                return (
                    "[Content_Types].xml" in names
                    and any(name.startswith(folder) for name in names)
                    and sum(part.file_size for part in archive.infolist()) <= _MOST_UNPACKED_BYTES
                    and archive.testzip() is None
                )
        except (BadZipFile, zlib.error, OSError, EOFError, ValueError, RuntimeError):
            return False

    return fits


def _is_text(content: bytes) -> bool:
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        content = content.decode("utf-16", "replace").encode()
    return _CONTROL_BYTES.search(content) is None


TYPES: dict[str, tuple[str, Callable[[bytes], bool]]] = {
    "pdf": ("application/pdf", _is_pdf),
    "png": ("image/png", _image("PNG")),
    "jpg": ("image/jpeg", _image("JPEG")),
    "jpeg": ("image/jpeg", _image("JPEG")),
    "docx": (f"{_OFFICE}.wordprocessingml.document", _office("word/")),
    "xlsx": (f"{_OFFICE}.spreadsheetml.sheet", _office("xl/")),
    "txt": ("text/plain", _is_text),
    "csv": ("text/csv", _is_text),
    "eml": ("message/rfc822", _is_text),
}
