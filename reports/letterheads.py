"""A study's letterhead, and the check of its logo."""

import io
from collections.abc import Collection, Mapping
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.models import Change, StoredFile, Study
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind
from hazop.services.writer import Writer
from reports.models import Letterhead

LARGEST_LOGO_MB = 5
MOST_MEGAPIXELS = 25
_KEPT_PIXELS = 1200


class LetterheadKind(Kind[Letterhead]):
    name = "letterhead"
    model = Letterhead
    inputs = ("company", "client", "document_number", "logo")
    files = ("logo",)

    def allows_when_closed(self, change: Change) -> bool:
        """It dresses the report, and changes none of its findings."""
        return True

    def clean(self, writer: Writer, record: Letterhead, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "logo" and value and value != record.logo:
            stored = StoredFile.objects.filter(study=writer.study, digest=value).first()
            if stored is None:
                raise ValidationError(_("Upload the logo first."))
            _as_logo(bytes(stored.content))
        return value

    def prepare(self, writer: Writer, record: Letterhead, changed: Collection[str]) -> None:
        if Letterhead.objects.filter(study=writer.study).exclude(pk=record.id).exists():
            raise Invalid({"study": _("This study already has a letterhead.")})


def letterhead_of(study: Study) -> Letterhead:
    return Letterhead.objects.filter(study=study).first() or Letterhead(study=study)


def set_letterhead(writer: Writer, values: Mapping[str, Any]) -> Letterhead:
    letterhead = letterhead_of(writer.study)
    return writer.update(letterhead, values) if letterhead.id else writer.create(Letterhead, values)


def read_logo(upload: IO[bytes] | None) -> bytes:
    """Drawn again as a PNG, so that nothing but its pixels is kept. Call it outside the study's lock."""
    if upload is None:
        raise Invalid({"file": _("Choose a file.")})
    try:
        return _as_logo(upload.read((LARGEST_LOGO_MB << 20) + 1))
    except ValidationError as error:
        raise Invalid({"file": error.messages}) from None


def set_logo(writer: Writer, content: bytes) -> Letterhead:
    return set_letterhead(writer, {"logo": StoredFile.keep(writer.study, content)})


def _as_logo(content: bytes) -> bytes:
    from PIL import Image, ImageOps

    too_large = ValidationError(
        _("A logo may have at most %(size)d MB and %(pixels)d megapixels.")
        % {"size": LARGEST_LOGO_MB, "pixels": MOST_MEGAPIXELS}
    )
    if len(content) > LARGEST_LOGO_MB << 20:
        raise too_large
    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as opened:
            if opened.width * opened.height > MOST_MEGAPIXELS * 1e6:
                raise too_large
            image = ImageOps.exif_transpose(opened).convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, SyntaxError, ValueError):
        raise ValidationError(
            _("The logo must be a PNG or JPEG picture. This file is something else, or is damaged.")
        ) from None
    image.thumbnail((_KEPT_PIXELS, _KEPT_PIXELS))
    image.info.clear()
    output = io.BytesIO()
    image.save(output, "PNG")
    return output.getvalue()
