"""Pictures as the document holds them."""

import base64
import io
import re

from PIL import Image as Pillow

from reports.document import Attached, Image

_VIEW_BOX = re.compile(r'viewBox="[-\d.]+[ ,]+[-\d.]+[ ,]+([\d.]+)[ ,]+([\d.]+)"')


def from_raster(content: bytes) -> Image:
    """From a PNG or JPEG that has been checked already."""
    with Pillow.open(io.BytesIO(content)) as opened:
        return {
            "format": "png" if opened.format == "PNG" else "jpg",
            "data": base64.b64encode(content).decode(),
            "aspect": opened.width / opened.height,
        }


def from_svg(svg: str) -> Image:
    width, height = svg_size(svg)
    return {"format": "svg", "data": svg, "aspect": width / height}


def from_pdf(content: bytes) -> Attached:
    from pypdf import PdfReader

    aspects = []
    for page in PdfReader(io.BytesIO(content)).pages:
        aspect = abs(float(page.cropbox.width / page.cropbox.height))
        aspects.append(1 / aspect if page.rotation % 180 else aspect)
    image = Image(format="pdf", data=base64.b64encode(content).decode(), aspect=aspects[0])
    return {"type": "attached", "image": image, "aspects": aspects}


def svg_size(svg: str) -> tuple[float, float]:
    box = _VIEW_BOX.search(svg)
    if box is None:
        raise ValueError("An SVG picture needs a viewBox.")
    return float(box[1]), float(box[2])


def bytes_of(image: Image) -> bytes:
    return image["data"].encode() if image["format"] == "svg" else base64.b64decode(image["data"])
