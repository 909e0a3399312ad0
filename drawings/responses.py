"""Files as the pages and the API both serve them."""

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from drawings.models import Drawing
from drawings.services.renders import format_of
from hazop.models import StoredFile


def image_response(content: bytes) -> HttpResponse:
    return HttpResponse(content, content_type=f"image/{format_of(content)}")


def original_response(drawing: Drawing) -> HttpResponse:
    """Always a download, named for what it really is, so that nothing in it runs in this site."""
    content = StoredFile.read(drawing.study_id, drawing.file)
    file_format = format_of(content)
    name = " ".join((drawing.file_name or drawing.number or "drawing").split())
    if not name.lower().endswith((".jpg", ".jpeg") if file_format == "jpeg" else f".{file_format}"):
        name += f".{file_format}"
    media_type = "application/pdf" if file_format == "pdf" else f"image/{file_format}"
    headers = {"Content-Disposition": content_disposition_header(True, name), "Cache-Control": "no-store"}
    return HttpResponse(content, content_type=media_type, headers=headers)
