"""The Excel workbook."""

import io

from hazop.spreadsheets.workbook import Printing, Workbook
from jobs.tasks import Progress
from reports.document import Document, Line, Sheet
from reports.images import bytes_of
from reports.options import Options
from reports.rendering import layout


def write(document: Document, options: Options, progress: Progress) -> bytes:
    words = document["words"]
    logo = _header_logo(document).getvalue() if options.logo else b""
    printing = Printing(
        layout.shortened(document["title"], 250),
        document["reference"],
        "",
        words["page"],
        options.paper,
        options.paper,
        logo,
        words["cut"],
    )
    with Workbook(document["language"], printing) as workbook:
        for sheet in _chosen_sheets(document, options):
            workbook.add(sheet, ruled=sheet is document["worksheet"])
    return workbook.content


def _chosen_sheets(document: Document, options: Options) -> list[Sheet]:
    sheets = [document["worksheet"]] if document["worksheet"] and "worksheets" in options.sections else []
    sheets += [
        sheet for each in document["sections"] if each["name"] in options.sections for sheet in each["sheets"]
    ]
    if "cover" in options.sections or not sheets:
        title: Line = [document["subtitle"], {"text": document["title"], "style": "strong"}]
        cover = document["cover"] | {"lines": [title, *document["cover"]["lines"]]}
        sheets.insert(
            sheets[:1] == [document["worksheet"]], {"name": document["words"]["cover"], "table": cover}
        )
    return sheets


def _header_logo(document: Document) -> io.BytesIO:
    """Excel sizes a header's picture by its resolution, so that is set to make it fit."""
    from PIL import Image as Pillow

    logo, output = document["logo"], io.BytesIO()
    if logo:
        with Pillow.open(io.BytesIO(bytes_of(logo))) as image:
            dots = image.width / (layout.fitted(logo, 40, 9) / 25.4)
            image.save(output, "PNG", dpi=(dots, dots))
    return output
