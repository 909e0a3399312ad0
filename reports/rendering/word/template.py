"""A client's Word file: checking it, and putting plain text in its placeholders. Nothing in it is run."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import Any

import docx
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from docx.exceptions import PythonDocxError
from docx.opc.constants import CONTENT_TYPE
from docx.opc.exceptions import OpcError
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.parts.hdrftr import FooterPart, HeaderPart
from docx.shared import Mm
from lxml import etree

from reports.document import Image
from reports.images import bytes_of
from reports.placeholders import BODY, PLACEHOLDER, name_of
from reports.rendering.layout import PAPER_SIZES, fitted, printable
from reports.rendering.word.looks import Looks, number
from reports.rendering.word.markup import TWIPS_PER_MM

LARGEST_MB, _UNPACKED_MB, _TEXT_MB, _MOST_PARTS = 10, 50, 5, 500
_TYPES = "[Content_Types].xml"
DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, OpcError, etree.LxmlError, EOFError, OSError, RuntimeError),
    *(LookupError, ValueError, TypeError, AttributeError, ArithmeticError, PythonDocxError),
)


def not_a_word_file() -> str:
    return _("This is not a Word document (.docx), or it is damaged.")


def opened(content: bytes) -> Any:
    """Raises ValidationError. A .dotx is read as a .docx."""
    try:
        word: Any = docx.Document(io.BytesIO(_checked_package(content)))
        if word.element.prefix != "w" or word.element.body is None:
            raise ValueError
        Looks(word)
    except DAMAGE:
        raise ValidationError(not_a_word_file()) from None
    places = [each for each in word.element.body.iter(qn("w:p")) if BODY in names_in(each)]
    if len(places) != 1:
        raise ValidationError(_("The template must have {{report}} exactly once, where the body goes."))
    holders = {each.tag for each in places[0].iterancestors()}
    if holders & {qn("w:tc"), qn("w:txbxContent")}:
        raise ValidationError(
            _("{{report}} must be in a paragraph of the page, not in a table or a text box.")
        )
    return word


def check_template(content: bytes) -> tuple[list[str], str]:
    """The placeholders that it uses, and its paper if that is one of ours."""
    word = opened(content)
    paragraphs = (each for _part, each in _paragraphs(word))
    names = list(dict.fromkeys(name for each in paragraphs for name in names_in(each)))
    size = section_of(body_place(word)).find(qn("w:pgSz"))
    sides = sorted(
        0 if size is None else number(size.get(qn(each))) / TWIPS_PER_MM for each in ("w:w", "w:h")
    )
    papers = (
        name
        for name, (short, long) in PAPER_SIZES.items()
        if abs(short - sides[0]) + abs(long - sides[1]) < 3
    )
    return names, next(papers, "")


def _checked_package(content: bytes) -> bytes:
    too_large = ValidationError(
        _(
            "A template may have at most %(size)d MB, and %(unpacked)d MB unpacked, "
            "of which %(text)d MB of text."
        )
        % {"size": LARGEST_MB, "unpacked": _UNPACKED_MB, "text": _TEXT_MB}
    )
    if len(content) > LARGEST_MB << 20:
        raise too_large
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as given, zipfile.ZipFile(output, "w") as copy:
        entries = list({each.filename: each for each in given.infolist()}.values())
        texts = sum(each.file_size for each in entries if each.filename.endswith((".xml", ".rels")))
        if (
            len(entries) > _MOST_PARTS
            or sum(each.file_size for each in entries) > _UNPACKED_MB << 20
            or texts > _TEXT_MB << 20
        ):
            raise too_large
        for entry in entries:
            with given.open(entry) as file:
                part = file.read(entry.file_size)
            if b"<!DOCTYPE" in part[:2000] and entry.filename.endswith((".xml", ".rels")):
                raise ValueError
            if entry.filename == _TYPES:
                if b"macroEnabled" in part or b"vbaProject" in part:
                    raise ValidationError(
                        _("This file holds macros. Save it as a plain Word document (.docx).")
                    )
                as_template = CONTENT_TYPE.WML_DOCUMENT_MAIN.replace("document.main", "template.main")
                part = part.replace(as_template.encode(), CONTENT_TYPE.WML_DOCUMENT_MAIN.encode())
            copy.writestr(entry.filename, part)
    return output.getvalue()


def names_in(paragraph: Any) -> list[str]:
    return [name_of(each) for each in PLACEHOLDER.finditer("".join(t.text or "" for t in _texts(paragraph)))]


def body_place(word: Any) -> Any:
    return next(each for each in word.element.body.iter(qn("w:p")) if BODY in names_in(each))


def section_of(paragraph: Any) -> Any:
    """A section's properties stand at its end."""
    found = paragraph.xpath("w:pPr/w:sectPr | following::w:sectPr[parent::w:pPr or parent::w:body]")
    return found[0] if found else paragraph.getroottree().getroot().body.get_or_add_sectPr()


def fill(word: Any, values: Mapping[str, str], logos: Mapping[str, Image | None]) -> None:
    """A placeholder that Word has split across runs takes the look of its first. Unknown ones stay."""
    for part, paragraph in list(_paragraphs(word)):
        texts = _texts(paragraph)
        starts = [0, *accumulate(len(each.text or "") for each in texts)]
        for found in reversed(list(PLACEHOLDER.finditer("".join(each.text or "" for each in texts)))):
            name = name_of(found)
            if name not in values and name not in logos:
                continue
            first = _replace(texts, starts, found, " ".join(printable(values.get(name, "")).split()))
            if logo := logos.get(name):
                width = fitted(logo, *((35, 10) if part is not word.part else (60, 22)))
                drawing = OxmlElement("w:drawing")
                drawing.append(part.new_pic_inline(io.BytesIO(bytes_of(logo)), Mm(width)))
                first.addnext(drawing)


def _replace(texts: list[Any], starts: list[int], found: re.Match[str], value: str) -> Any:
    touched = [at for at in range(len(texts)) if starts[at] < found.end() and starts[at + 1] > found.start()]
    for at in touched:
        text, cut = texts[at].text or "", max(found.start() - starts[at], 0)
        texts[at].text = text[:cut] + value * (at == touched[0]) + text[found.end() - starts[at] :]
        texts[at].set(qn("xml:space"), "preserve")
    return texts[touched[0]]


def _paragraphs(word: Any) -> Iterator[tuple[Any, Any]]:
    related = (each.target_part for each in word.part.rels.values() if not each.is_external)
    for part in dict.fromkeys(
        (word.part, *(each for each in related if isinstance(each, HeaderPart | FooterPart)))
    ):
        yield from ((part, each) for each in part.element.iter(qn("w:p")))


def _texts(paragraph: Any) -> list[Any]:
    """Without those of a text box that is anchored in it."""
    return [each for each in paragraph.iter(qn("w:t")) if next(each.iterancestors(qn("w:p"))) is paragraph]
