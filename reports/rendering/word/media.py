"""The body's pictures. Word needs bitmaps, so drawings and attached pages are turned into them at the end."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import orjson
import typst

from reports.document import Image
from reports.images import bytes_of
from reports.rendering.fonts import fonts_for
from reports.rendering.word import markup

_DRAWINGS = b"""#set page(width: auto, height: auto, margin: 0pt)
#for (svg, width) in json(bytes(sys.inputs.drawings)) { page(image(bytes(svg), width: width * 1mm)) }"""
_AT_ONCE = 25
_DOTS, _DOTS_OF_MANY, _MANY = 200, 130, 100
# A template's own pictures are numbered from 1.
_FIRST_NUMBER = 100_000


@dataclass(frozen=True)
class Medium:
    name: str
    image: Image
    width: float
    page: int


class Media:
    def __init__(self) -> None:
        self.all: dict[tuple[str, int], Medium] = {}
        self._count = _FIRST_NUMBER

    def picture(self, image: Image, width: float, description: str = "", page: int = 0) -> str:
        """The run that shows it."""
        extension = "jpg" if image["format"] in ("jpg", "pdf") else "png"
        new = Medium(f"guideword{len(self.all)}.{extension}", image, width, page)
        medium = self.all.setdefault((image["data"], page), new)
        self._count += 1
        return markup.picture(self._count, relation_of(medium), width, width / image["aspect"], description)

    def files(self) -> Iterator[tuple[str, bytes]]:
        drawings = [each for each in self.all.values() if each.image["format"] == "svg"]
        for start in range(0, len(drawings), _AT_ONCE):
            yield from _drawn(drawings[start : start + _AT_ONCE], _DOTS if start < _MANY else _DOTS_OF_MANY)
        others = (each for each in self.all.values() if each.image["format"] != "svg")
        for _data, group in groupby(others, lambda each: each.image["data"]):
            first, *more = group
            if first.image["format"] == "pdf":
                yield from _pages([first, *more])
            else:
                yield first.name, bytes_of(first.image)


def relation_of(medium: Medium) -> str:
    return medium.name.partition(".")[0]


def _drawn(drawings: list[Medium], dots: int) -> Iterator[tuple[str, bytes]]:
    given = orjson.dumps([(each.image["data"], each.width) for each in drawings]).decode()
    fonts = fonts_for(given).fonts
    pages = typst.compile(_DRAWINGS, format="png", ppi=dots, font_paths=fonts, sys_inputs={"drawings": given})
    return zip((each.name for each in drawings), pages if isinstance(pages, list) else [pages], strict=True)


def _pages(pages: list[Medium]) -> Iterator[tuple[str, bytes]]:
    import pypdfium2

    with pypdfium2.PdfDocument(bytes_of(pages[0].image)) as document:
        for each in pages:
            page, output = document[each.page], io.BytesIO()
            scale = each.width / 25.4 * _DOTS / page.get_width()
            page.render(scale=scale).to_pil().convert("RGB").save(output, "JPEG", quality=85)
            yield each.name, output.getvalue()
