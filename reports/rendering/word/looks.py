"""What a paragraph's styles add up to, and so how tall it is. Lengths are in points."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import qn

from reports.rendering.faces import Face
from reports.rendering.word.metrics import face_of

TWIPS, EMUS = 20, 12_700
# How far a program's widths may be from those measured here, in a known and in an unknown font.
CAUTION, _NARROWER = 0.985, {True: 1.03, False: 1.45}
_TIGHTEST_PITCH = 1.1
_BORDER = 6


@dataclass(frozen=True)
class Look:
    family: str
    size: float
    bold: bool
    capitals: bool
    before: float
    after: float
    indent: float
    # Points if it is `exact`, or else a multiple of the font's own pitch.
    line: float
    exact: bool
    starts_page: bool

    @property
    def face(self) -> Face:
        return face_of(self.family, self.bold)

    @property
    def pitch(self) -> float:
        return self.line if self.exact else self.line * self.face.pitch * self.size

    def height(self, text: str, width: float) -> tuple[float, float]:
        """The most that it takes, and by how much it may take less."""
        text, face = text.upper() if self.capitals else text, self.face
        ems = max((width - self.indent) / self.size, 2)
        most, least = (len(face.line_starts(text, ems * each)) for each in (CAUTION, _NARROWER[face.known]))
        tightest = self.pitch if self.exact or face.known else self.line * _TIGHTEST_PITCH * self.size
        # Programs differ on whether the spaces of two neighbours add up.
        doubt = most * self.pitch - least * tightest + self.before + 0.1 * most
        return most * self.pitch + self.before + self.after, doubt


class Looks:
    def __init__(self, word: Any) -> None:
        styles = word.styles.element
        self._styles = {each.get(qn("w:styleId")): each for each in styles.iter(qn("w:style"))}
        self._normal = next(iter(styles.xpath("w:style[@w:type='paragraph'][@w:default='1']/@w:styleId")), "")
        self._defaults = styles.xpath("w:docDefaults/*")
        self._theme = _theme_fonts(word)

    def of(self, style: str, direct: Iterable[Any] = ()) -> Look:
        """`direct` has a paragraph and a run, whose own properties come before those of the style."""
        sources = [*direct, *self.chain(style)]

        def value(path: str, name: str = "w:val", default: str = "") -> str:
            found = (each.find("/".join(map(qn, path.split("/")))) for each in sources)
            values = (each.get(qn(name), default) for each in found if each is not None)
            return next(filter(None, values), "")

        def is_on(path: str) -> bool:
            return value(path, default="1") in ("1", "true", "on")

        def points(path: str, name: str) -> float:
            return number(value(path, name)) / TWIPS

        line, rule = points("w:pPr/w:spacing", "w:line"), value("w:pPr/w:spacing", "w:lineRule")
        size = min(max(number(value("w:rPr/w:sz")) / 2 or 10, 1), 200)
        exact = line > 0 and (rule == "exact" or (rule == "atLeast" and line > size * 1.35))
        borders = sum(bool(value(f"w:pPr/w:pBdr/w:{side}", "w:sz")) for side in ("top", "bottom"))
        return Look(
            family=self._family(sources),
            size=size,
            bold=is_on("w:rPr/w:b"),
            capitals=is_on("w:rPr/w:caps"),
            before=points("w:pPr/w:spacing", "w:before") + borders * _BORDER,
            after=points("w:pPr/w:spacing", "w:after"),
            indent=sum(points("w:pPr/w:ind", f"w:{side}") for side in ("left", "right", "firstLine")),
            line=line if exact else line / 12 if line > 0 and rule in ("", "auto") else 1,
            exact=exact,
            starts_page=is_on("w:pPr/w:pageBreakBefore"),
        )

    def chain(self, style: str) -> Iterator[Any]:
        seen, style = set(), style if style in self._styles else self._normal
        while style in self._styles and style not in seen:
            seen.add(style)
            yield self._styles[style]
            style = self._styles[style].basedOn_val
        yield from self._defaults

    def of_paragraph(self, paragraph: Any) -> Look:
        """By its largest run."""
        runs = paragraph.findall(qn("w:r"))[:20] or paragraph.findall(qn("w:pPr"))
        looks = [self.of(paragraph.style or "", [paragraph, each]) for each in runs or [paragraph]]
        return max(looks, key=lambda look: look.size)

    def height(self, element: Any, width: float) -> float:
        """Of a paragraph, a table or anything that holds them, as a template has it."""
        if element.tag == qn("w:p"):
            pictures = element.xpath("w:r/w:drawing/wp:inline/wp:extent/@cy")
            text = "".join(element.xpath("w:r/w:t/text() | w:hyperlink/w:r/w:t/text()"))
            text += "\n" * len(element.xpath("w:r/w:br[not(@w:type='page')]"))
            look = self.of_paragraph(element)
            tallest = max(map(number, pictures), default=0) / EMUS
            return 0 if element.xpath("w:pPr/w:framePr") else look.height(text, width)[0] + tallest
        if element.tag == qn("w:tr"):
            cells = element.findall(qn("w:tc"))
            least = sum(map(number, element.xpath("w:trPr/w:trHeight/@w:val"))) / TWIPS
            return max([least, *(self.height(each, width / len(cells)) for each in cells)]) + 1
        return sum(self.height(each, width) for each in element)

    def _family(self, sources: list[Any]) -> str:
        for fonts in (each.find(f"{qn('w:rPr')}/{qn('w:rFonts')}") for each in sources):
            if fonts is not None and (theme := fonts.get(qn("w:asciiTheme"))):
                return self._theme.get(theme[:5], "")
            if fonts is not None and (name := fonts.get(qn("w:ascii"))):
                return str(name)
        return "Times New Roman"


def number(text: str | None) -> float:
    """0 for whatever is not a plain whole number."""
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 10 else 0


def _theme_fonts(word: Any) -> dict[str, str]:
    parts = [each.target_part for each in word.part.rels.values() if each.reltype == RELATIONSHIP_TYPE.THEME]
    return {
        kind: font.get("typeface", "")
        for part in parts
        for kind in ("major", "minor")
        for font in parse_xml(part.blob).iterfind(f".//{{*}}{kind}Font/{{*}}latin")
    }
