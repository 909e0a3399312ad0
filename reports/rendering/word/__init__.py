"""Word. python-docx holds the frame, ours or the client's, and the body goes in as it is packed."""

import base64
import io
import zipfile
from datetime import datetime
from itertools import groupby
from typing import Any

import docx
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from lxml import etree

from hazop.services.errors import Refused
from jobs.tasks import Progress
from reports.document import Document
from reports.options import Options
from reports.rendering import carrier, layout
from reports.rendering.layout import MM_PER_POINT, Page, page_of, printable
from reports.rendering.word import markup, template
from reports.rendering.word.body import Body, Pieces
from reports.rendering.word.media import Media, relation_of
from reports.rendering.word.paging import Pager, place_all
from reports.rendering.word.sections import Sections, name_every_header
from reports.rendering.word.styles import Styles
from reports.rendering.word.surroundings import BODY_MARK, CONTENTS_MARK, Surroundings

_LEAST_PARAGRAPH = '<w:spacing w:line="20" w:lineRule="exact"/>'
# What comes after `docVars` in Word's settings.
_AFTER_VARIABLES = (
    "w:rsids | m:mathPr | w:attachedSchema | w:themeFontLang | w:clrSchemeMapping | w:decimalSymbol"
)


def write(document: Document, options: Options, progress: Progress) -> bytes:
    progress(0, _("Laying out the pages"))
    report = _Report(document, options)
    marked = report.lay_out()
    return _packed(report.word, marked, report.body.media, progress)


class _Report:
    def __init__(self, document: Document, options: Options) -> None:
        self._document, self._options = document, options
        self._papers = layout.papers_of(document, options)
        self._upright = page_of(self._papers.text)
        given = document.get("template") if options.template else None
        if given:
            try:
                self.word = template.opened(base64.b64decode(given["data"]))
            except ValidationError as error:
                raise Refused(error.messages[0]) from None
            place = template.body_place(self.word)
            logos = dict(zip(("logo", "client_logo"), layout.logos(document, options), strict=True))
            template.fill(self.word, given["values"], logos)
            name_every_header(self.word)
        else:
            self.word = docx.Document()
            place = self.word.add_paragraph()._p
        self._styles = Styles(self.word, self._upright.scale, document["language"], is_template=bool(given))
        self._around = Surroundings(self.word, place)
        self._sections = Sections(
            self.word, document, options, self._styles, self._around.model if given else None
        )
        self.body = Body(document, options, self._styles)
        self._describe()

    def lay_out(self) -> dict[str, list[str]]:
        """What goes in the place of each mark."""
        runs, contents = self._runs()
        pager = Pager(self._styles["Gap"].id)
        is_sure = self._around.count_front(pager, self._styles.looks, lambda: place_all(contents, pager))
        in_front, pager.written = pager.written, []
        first, ends = runs[0][0], []
        first.extend(self._around.model.xpath("w:pgNumType"))
        if not is_sure:
            # The printed numbers then agree with the contents, however many pages the front really takes.
            first.append(OxmlElement("w:pgNumType")) if not first.xpath("w:pgNumType") else None
            first.xpath("w:pgNumType")[0].set(qn("w:start"), str(pager.page))
        for _section, page, pieces in runs:
            pager.room = page.headroom / MM_PER_POINT
            place_all(pieces, pager)
            ends.append(len(pager.written))
            pager.written.append("")
            pager.turn()
        self.body.number_contents(in_front if self._around.has_contents else pager.written)
        sections = [each[0] for each in runs]
        if self._around.is_last:
            self._around.close(sections.pop())
        self._sections.mark(
            [*self.word.element.sectPr_lst, *sections], layout.page_mark(self._document, self._options)
        )
        for at, section in zip(ends, sections, strict=False):
            properties = _LEAST_PARAGRAPH + etree.tostring(section, encoding="unicode")
            pager.written[at] = markup.paragraph(pager.gap, "", properties)
        return {CONTENTS_MARK: in_front, BODY_MARK: pager.written}

    def _runs(self) -> tuple[list[tuple[Any, Page, Pieces]], Pieces]:
        """Each run of pages on one paper, and the contents if the template has a place for them."""
        document, options, body, around = self._document, self._options, self.body, self._around
        runs, numbered = [], layout.numbered(document, options)
        for paper, together in groupby(numbered, lambda each: self._papers.page_for(each[1])):
            section, page = self._sections.of(paper)
            runs.append((section, page, [piece for each in together for piece in body.section(*each, page)]))
        section, page = self._sections.of(self._upright)
        front = body.control(page, with_cover_facts=around.has_front)
        contents = (
            body.contents(page) if around.has_contents or layout.prints(document, options, "contents") else []
        )
        if contents and not around.has_contents:
            front += body.text("TOC Heading", document["words"]["contents"], page), *contents
        if front and runs and runs[0][1] == page:
            runs[0][2][:0] = front
        elif front:
            runs.insert(0, (section, page, front))
        if not runs or (layout.prints(document, options, "cover") and not around.has_front):
            runs.insert(0, (self._sections.bare(self._upright), self._upright, body.cover(self._upright)))
        return runs, contents

    def _describe(self) -> None:
        document, about, settings = self._document, self.word.core_properties, self.word.settings.element
        about.title, about.author = layout.shortened(document["title"], 250), printable(document["author"])
        about.comments, about.last_modified_by = "", ""
        about.created = about.modified = datetime.fromisoformat(document["date"])
        # Older modes of Word measure tables and spaces in other ways.
        for mode in settings.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
            mode.set(qn("w:val"), "15")
        for each in settings.xpath("w:updateFields | w:docVars/w:docVar[@w:name='_guideword']"):
            each.getparent().remove(each)
        if carried := carrier.for_word(document):
            if not settings.xpath("w:docVars"):
                later = settings.xpath(_AFTER_VARIABLES)
                settings.insert(
                    settings.index(later[0]) if later else len(settings), OxmlElement("w:docVars")
                )
            values = {qn("w:name"): carrier.NAME, qn("w:val"): carried}
            settings.xpath("w:docVars")[0].append(OxmlElement("w:docVar", values))


def _packed(word: Any, marked: dict[str, list[str]], media: Media, progress: Progress) -> bytes:
    """Every entry has the same date, so the same report gives the same bytes."""
    saved, output = io.BytesIO(), io.BytesIO()
    word.save(saved)
    main = word.part.partname
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(output, "w") as target:
        for name in source.namelist():
            entry, content = zipfile.ZipInfo(name), source.read(name)
            entry.compress_type = zipfile.ZIP_DEFLATED
            if name == main.membername:
                with target.open(entry, "w") as file:
                    for mark, pieces in marked.items():
                        before, found, after = content.partition(f"<!--{mark}-->".encode())
                        if found:
                            file.write(before)
                            file.writelines(piece.encode() for piece in pieces)
                            content = after
                    file.write(content)
            elif name == main.rels_uri.membername:
                target.writestr(entry, _with_relations(content, media))
            else:
                target.writestr(entry, _with_types(content) if name == "[Content_Types].xml" else content)
        for index, (name, content) in enumerate(media.files()):
            progress(0.3 + 0.7 * index / len(media.all), _("Saving the file"))
            target.writestr(zipfile.ZipInfo(f"word/media/{name}"), content)
    return output.getvalue()


def _with_relations(content: bytes, media: Media) -> bytes:
    added = "".join(
        f'<Relationship Id="{relation_of(each)}" Type="{RELATIONSHIP_TYPE.IMAGE}" '
        f'Target="media/{each.name}"/>'
        for each in media.all.values()
    )
    return content.replace(b"</Relationships>", f"{added}</Relationships>".encode())


def _with_types(content: bytes) -> bytes:
    for extension, kind in (("png", "png"), ("jpg", "jpeg")):
        if f'Extension="{extension}"'.encode() not in content:
            added = f'<Default Extension="{extension}" ContentType="image/{kind}"/><Default '
            content = content.replace(b"<Default ", added.encode(), 1)
    return content
