"""Files as the pages and the API both serve them."""

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from drawings.models import LIST, Drawing
from drawings.services.renders import format_of
from hazop.models import StoredFile

_MEDIA_TYPES = {"pdf": "application/pdf", "png": "image/png", "jpeg": "image/jpeg"}


def image_response(content: bytes) -> HttpResponse:
    return HttpResponse(content, content_type=f"image/{format_of(content)}")


def original_response(drawing: Drawing) -> HttpResponse:
    """Always a download, named for what it really is, so that nothing in it runs in this site."""
    content = StoredFile.read(drawing.study_id, drawing.file)
    file_format = "" if drawing.format == LIST else format_of(content)
    name = " ".join((drawing.file_name or drawing.number or "drawing").split())
    if file_format and not name.lower().endswith(
        (".jpg", ".jpeg") if file_format == "jpeg" else f".{file_format}"
    ):
        name += f".{file_format}"
    media_type = _MEDIA_TYPES.get(file_format, "application/octet-stream")
    headers = {"Content-Disposition": content_disposition_header(True, name), "Cache-Control": "no-store"}
    return HttpResponse(content, content_type=media_type, headers=headers)
