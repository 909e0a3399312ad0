"""The tags of an uploaded file. Only the child process imports this."""

import re
import time
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pypdfium2

from drawings.reading.found import FoundTag
from drawings.reading.lettering import tags_among
from drawings.reading.pdf_text import texts_on
from drawings.rendering import limits
from drawings.rendering.documents import Pdf, Unusable, open_document, open_plant

_STREAM = re.compile(rb">>\s*stream\r?\n")
_DEFLATED = re.compile(rb"/Filter\s*\[?\s*/FlateDecode")
_JPEG = re.compile(rb"/Filter\s*\[?\s*/DCTDecode")
_SIDE = re.compile(rb"/(?:Width|Height)\s+(\d{1,12})\b(?!\s+\d+\s+R)")
_CONTENTS = re.compile(rb"/Contents\s+(\d{1,9})\s+\d{1,5}\s+R")
_OBJECT = re.compile(rb"(?<!\d)(\d{1,9})\s+\d{1,5}\s*obj")
_FLUSH = b"\0\0\xff\xff"
_CHUNK = 4096


def tags_from(path: Path, file_format: str, first: int, pattern: str) -> dict[str, Any]:
    """The tags of each page from `first`, until the time is up. `more` says whether pages are left."""
    if file_format == "xml":
        return {"pages": [open_plant(path).tags()], "more": False}
    document, pages = Pdf(path).document, list[list[FoundTag]]()
    if first == 1 and pypdfium2.raw.FPDF_GetSecurityHandlerRevision(document) < 0:
        content = path.read_bytes()
        _check_streams(content)
        _check_contents(content)
    start = time.process_time()
    for index in range(first - 1, len(document)):
        if pages and time.process_time() - start > limits.READING_SECONDS:
            return {"pages": pages, "more": True}
        try:
            page = document[index]
            width, height = page.get_size()
            pages.append(tags_among(texts_on(page), width, height, pattern))
        except pypdfium2.PdfiumError:
            raise Unusable("page", index + 1) from None
        page.close()
    return {"pages": pages, "more": False}


def _check_streams(content: bytes) -> None:
    """PDFium draws what it can of a broken stream and says nothing, so a sheet would lack lines or tags."""
    end = 0
    while found := _STREAM.search(content, end):
        heading = content[max(end, found.start() - 4096) : found.start()].rpartition(b" obj")[2]
        if (end := content.find(b"endstream", found.end())) < 0:
            return
        sides = [int(each) for each in _SIDE.findall(heading)]
        if len(sides) == 2 and sides[0] * sides[1] > limits.MOST_EMBEDDED_MEGAPIXELS * 10**6:
            raise Unusable("pixels", *sides)
        if _DEFLATED.search(heading) and b"/EmbeddedFile" not in heading:
            _check_deflated(content[found.end() : end])
        elif _JPEG.search(heading) and b"\xff\xd8\xff" not in content[found.end() : end]:
            raise Unusable("damaged")


def _check_contents(content: bytes) -> None:
    """PDFium shows a page whose content is missing as a blank one. Packed objects cannot be seen."""
    wanted = set() if b"/ObjStm" in content else set(map(int, _CONTENTS.findall(content)))
    if wanted and wanted - set(map(int, _OBJECT.findall(content))):
        raise Unusable("damaged")


def _check_deflated(data: bytes) -> None:
    """Some writers leave out the checksum, or flush a stream and never end it. Those lose nothing."""
    bare = data.rstrip(b"\r\n")
    if bare and not (
        _ends(bare, zlib.MAX_WBITS) or bare.endswith(_FLUSH) or _ends(data[2:], -zlib.MAX_WBITS)
    ):
        raise Unusable("damaged")


def _ends(data: bytes, window: int) -> bool:
    inflater, size = zlib.decompressobj(window), 0
    try:
        for start in range(0, len(data), _CHUNK):
            size += len(inflater.decompress(data[start : start + _CHUNK]))
            if size > limits.MOST_MEMORY:
                raise Unusable("heavy")
            if inflater.eof:
                return True
    except zlib.error:
        raise Unusable("damaged") from None
    return False


def scanned_tags(
    path: Path, file_format: str, page: int, pattern: str, progress: Callable[[float], None]
) -> list[FoundTag]:
    # Here, because it loads NumPy, which a PDF's text does not need.
    from drawings.reading.ocr import lettering_of

    document = open_document(path, file_format)
    if isinstance(document, Pdf):
        size = [side * limits.OCR_DPI / 72 for side in document.document.get_page_size(page - 1)]
    else:
        size = list(document.image.size)
    scale = min(limits.OCR_SIDE / max(size), 1)
    width, height = (max(round(side * scale), 1) for side in size)
    texts = lettering_of(document.draw(page, (width, height)), progress)
    return tags_among(texts, width, height, pattern)
