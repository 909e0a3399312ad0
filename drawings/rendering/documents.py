"""Opening an uploaded file. Only the child process imports this: PDFium is not thread-safe."""

import ctypes
from pathlib import Path

import pypdfium2
import pypdfium2.raw
from PIL import Image, ImageOps

from drawings.reading.dexpi import NotDexpi, Plant
from drawings.rendering import limits
from drawings.rendering.geometry import Size, shown_size

# The limits are checked here, where the refusal can name them.
Image.MAX_IMAGE_PIXELS = None

_POINTS_PER_INCH = 72
_LOCKED = (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY)


class Unusable(Exception):
    """Its arguments are the name of the problem, and the figures that go with it."""


class Pdf:
    def __init__(self, path: Path | bytes) -> None:
        try:
            self.document = pypdfium2.PdfDocument(path)
        except pypdfium2.PdfiumError as error:
            raise Unusable("encrypted" if error.err_code in _LOCKED else "damaged") from None
        if len(self.document) > limits.MOST_PAGES:
            raise Unusable("pages", len(self.document))

    def sizes(self) -> list[Size]:
        finest = limits.FINEST_DPI / _POINTS_PER_INCH
        return [shown_size(*self._points(index), finest) for index in range(len(self.document))]

    def _points(self, index: int) -> tuple[float, float]:
        try:
            width, height = self.document.get_page_size(index)
        except pypdfium2.PdfiumError:
            raise Unusable("page", index + 1) from None
        return width, height

    def draw(self, page: int, size: Size) -> Image.Image:
        # Not `render`, which rounds a scale up: tiles and marks need exactly this size.
        raw = pypdfium2.raw
        bitmap = pypdfium2.PdfBitmap.new_native(*size, raw.FPDFBitmap_BGR, rev_byteorder=True)
        ctypes.memset(bitmap.buffer, 255, len(bitmap.buffer))
        flags = raw.FPDF_ANNOT | raw.FPDF_REVERSE_BYTE_ORDER
        raw.FPDF_RenderPageBitmap(bitmap, self.document[page - 1], 0, 0, *size, 0, flags)
        picture: Image.Image = bitmap.to_pil()
        return picture


class Picture:
    def __init__(self, path: Path, file_format: str) -> None:
        self.image: Image.Image = Image.open(path, formats=[file_format.upper()])
        width, height = self.image.size
        if width * height > limits.MOST_MEGAPIXELS * 10**6 or max(width, height) > limits.LONGEST_SIDE:
            raise Unusable("pixels", width, height)
        # A photograph says which way up it was taken.
        ImageOps.exif_transpose(self.image, in_place=True)

    def sizes(self) -> list[Size]:
        return [shown_size(*self.image.size, 1)]

    def draw(self, page: int, size: Size) -> Image.Image:
        image = self.image
        if image.mode.startswith("I"):
            # Converting 16-bit grey directly would turn all but black into white.
            image = image.point(lambda value: value / 257).convert("L")
        mode = "RGBA" if image.has_transparency_data else "L" if image.mode in ("1", "L") else "RGB"
        if image.mode != mode:
            image = image.convert(mode)
        if mode == "RGBA":
            paper = Image.new("RGB", image.size, "white")
            paper.paste(image, mask=image)
            image = paper
        return image if image.size == size else image.resize(size, Image.Resampling.HAMMING)


def open_plant(path: Path) -> Plant:
    try:
        return Plant(path.read_bytes())
    except NotDexpi as error:
        raise Unusable(*error.args) from None


def open_document(path: Path, file_format: str) -> Pdf | Picture:
    if file_format == "xml":
        # Here, because it loads Matplotlib.
        from drawings.reading.dexpi_picture import as_pdf

        return Pdf(as_pdf(open_plant(path)))
    return Pdf(path) if file_format == "pdf" else Picture(path, file_format)
