"""Pictures and PDFs that a report carries. Each is told by its content, and drawn or saved again."""

import io
from collections.abc import Callable
from typing import IO, TypeVar

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.services.errors import Invalid
from jobs.process import run_task
from jobs.tasks import Outcome, Progress

T = TypeVar("T")

LARGEST_PICTURE_MB = 5
MOST_MEGAPIXELS = 25
LARGEST_PDF_MB = 25
MOST_PDF_PAGES = 200
_LOGO_PIXELS, _PICTURE_PIXELS = 1200, 2400


def read_upload(upload: IO[bytes] | None, largest_mb: int, check: Callable[[bytes], T]) -> T:
    """Call it outside the study's lock."""
    if upload is None:
        raise Invalid({"file": _("Choose a file.")})
    try:
        return check(upload.read((largest_mb << 20) + 1))
    except ValidationError as error:
        raise Invalid({"file": error.messages}) from None


def as_logo(content: bytes) -> bytes:
    return _drawn_again(content, _LOGO_PIXELS, may_be_jpeg=False)


def as_picture(content: bytes) -> bytes:
    return _drawn_again(content, _PICTURE_PIXELS, may_be_jpeg=True)


def _drawn_again(content: bytes, pixels: int, *, may_be_jpeg: bool) -> bytes:
    """Nothing but its pixels is kept."""
    from PIL import Image, ImageOps

    too_large = ValidationError(
        _("A picture may have at most %(size)d MB and %(pixels)d megapixels.")
        % {"size": LARGEST_PICTURE_MB, "pixels": MOST_MEGAPIXELS}
    )
    if len(content) > LARGEST_PICTURE_MB << 20:
        raise too_large
    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as opened:
            if opened.width * opened.height > MOST_MEGAPIXELS * 1e6:
                raise too_large
            is_jpeg = may_be_jpeg and opened.format != "PNG"
            image = ImageOps.exif_transpose(opened).convert("RGB" if is_jpeg else "RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, SyntaxError, ValueError):
        raise ValidationError(
            _("This must be a PNG or JPEG picture. The file is something else, or is damaged.")
        ) from None
    image.thumbnail((pixels, pixels))
    image.info.clear()
    output = io.BytesIO()
    image.save(output, "JPEG" if is_jpeg else "PNG", quality=90)
    return output.getvalue()


def read_pdf(upload: IO[bytes] | None) -> tuple[bytes, int]:
    """Its pages alone, and their count. PDFium is not thread-safe, so a child process reads it."""
    content = read_upload(upload, LARGEST_PDF_MB, bytes)
    if len(content) > LARGEST_PDF_MB << 20:
        raise Invalid({"file": _("An attached PDF may have at most %(size)d MB.") % {"size": LARGEST_PDF_MB}})
    return run_task(_pages_alone, content).result["pdf"]  # type: ignore[no-any-return]


def _pages_alone(progress: Progress, content: bytes) -> Outcome:
    import pypdfium2

    output = io.BytesIO()
    try:
        with pypdfium2.PdfDocument(content) as given, pypdfium2.PdfDocument.new() as copy:
            if len(given) > MOST_PDF_PAGES:
                message = _("An attached PDF may have at most %(pages)d pages.") % {"pages": MOST_PDF_PAGES}
                raise Invalid({"file": message})
            for page in given:
                # Stamps, signatures and filled fields are annotations, which a placed page would lose.
                pypdfium2.raw.FPDFPage_Flatten(page, pypdfium2.raw.FLAT_NORMALDISPLAY)
            copy.import_pages(given)
            copy.save(output, version=17)
            return Outcome({"pdf": (output.getvalue(), len(copy))})
    except pypdfium2.PdfiumError:
        raise Invalid({"file": _("This is not a PDF, or it is damaged or needs a password.")}) from None
