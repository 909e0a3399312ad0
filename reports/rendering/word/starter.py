"""A Word template to start from, with a cover, a header, a footer and a back page."""

import io
from typing import Any

import docx
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.shared import Mm

from jobs.tasks import File
from reports.rendering import CONTENT_TYPES
from reports.rendering.layout import page_of
from reports.rendering.word import markup
from reports.rendering.word.sections import parsed, shaped
from reports.rendering.word.styles import Styles


def starter_template(paper: str) -> File:
    page, output = page_of(paper), io.BytesIO()
    word: Any = docx.Document()
    Styles(word, page.scale, get_language(), is_template=False)
    for name in ("Header", "Footer"):
        word.styles[name].paragraph_format.tab_stops.add_tab_stop(Mm(page.room), WD_TAB_ALIGNMENT.RIGHT)
    word.core_properties.author = word.core_properties.comments = ""
    shaped(word.sections[0]._sectPr, page)
    logos = word.add_paragraph("{{logo}}\t{{client_logo}}")
    logos.paragraph_format.tab_stops.add_tab_stop(Mm(page.room), WD_TAB_ALIGNMENT.RIGHT)
    word.add_paragraph("{{subtitle}}", "Subtitle")
    word.add_paragraph("{{title}}", "Title")
    facts = {"client": _("Client"), "project": _("Project"), "document_number": _("Document number")}
    table = word.add_table(0, 2, "Table Grid")
    for name, label in (facts | {"revision": _("Revision"), "date": _("Date")}).items():
        for cell, text in zip(table.add_row().cells, (label, f"{{{{{name}}}}}"), strict=True):
            cell.text = text
    body = word.add_section()
    body.header.is_linked_to_previous = body.footer.is_linked_to_previous = False
    body.header.paragraphs[0].text = "{{title}}\t{{client}}"
    footer = body.footer.paragraphs[0]
    footer.text = "{{document_number}} · {{revision}} · {{date}}\t"
    footer._p.extend(parsed(f"<w:p>{markup.field('PAGE', '1')}</w:p>"))
    word.add_paragraph("{{report}}")
    word.add_section()
    word.add_paragraph("{{company}}", "Subtitle")
    word.add_paragraph(_("End of the document"))
    word.save(output)
    return File("template.docx", CONTENT_TYPES["docx"], output.getvalue())
