"""The Excel workbook: the cover, the worksheet in the study's form, and a sheet for each table."""

import io
from datetime import datetime

from django.utils.translation import gettext as _
from PIL import Image as Pillow

from hazop.spreadsheets.tables import rearranged
from hazop.spreadsheets.workbook import Printing, Workbook
from jobs.tasks import Progress
from reports.document import Document, Image, Line, Sheet, plain
from reports.images import bytes_of
from reports.options import Options
from reports.rendering import carrier, layout


def write(document: Document, options: Options, progress: Progress) -> bytes:
    sheets = [sheet for each in layout.chosen(document, options) for sheet in each["sheets"]]
    worksheet = document["worksheet"] if layout.prints(document, options, "worksheets") else None
    with Workbook(document["language"], _printing(document, options)) as workbook:
        if layout.prints(document, options, "cover") or not (sheets or worksheet):
            _add_cover(workbook, document, options)
        progress(0, _("Laying out the pages"))
        carried = _add_worksheet(workbook, document, worksheet) if worksheet else []
        progress(0.4, _("Saving the file"))
        for sheet in sheets:
            workbook.add(sheet)
        if carried:
            workbook.add_unseen(carrier.NAME, carried)
    return workbook.content


def _printing(document: Document, options: Options) -> Printing:
    logo = next(filter(None, layout.logos(document, options)), None)
    papers = layout.papers_of(document, options)
    return Printing(
        title=layout.shortened(document["title"], 250),
        reference=layout.printable(document["reference"]),
        mark=layout.page_mark(document, options),
        page_words=document["words"]["page"],
        paper=papers.text,
        wide_paper=papers.worksheets,
        logo=_sized(logo, 40, 9) if logo else b"",
        cut=document["words"]["cut"],
        made=datetime.fromisoformat(document["date"]),
    )


def _add_cover(workbook: Workbook, document: Document, options: Options) -> None:
    lines: list[Line] = list(document["cover"]["lines"])
    for block in (each for each in document.get("control", [])[:1] if each["type"] == "table"):
        # The last revision is this one, which the cover has already.
        for label, *about in block["lines"][:-1]:
            lines.append(
                [
                    f"{block['columns'][0]['label']} {plain(label)}",
                    " · ".join(filter(None, map(plain, about))),
                ]
            )
    cover: Sheet = {"name": document["words"]["cover"], "table": document["cover"] | {"lines": lines}}
    remark = " ".join(filter(None, (layout.page_mark(document, options), document.get("extract"))))
    logos = list(filter(None, layout.logos(document, options)))
    above = [
        ("", "subtitle", 70 if logos else 10),
        (document["subtitle"], "subtitle", 22),
        (document["title"], "title", 10 + 28 * (1 + len(document["title"]) // 42)),
        (remark, "subtitle", min(10 + 16 * (1 + len(remark) // 75), 400)),
    ]
    sheet = workbook.add(cover, above=above)
    for column, logo in enumerate(logos):
        picture = {
            "image_data": io.BytesIO(_sized(logo, 40, 20)),
            "x_offset": 4 + 300 * column,
            "y_offset": 6,
        }
        sheet.insert_image(0, column, "logo.png", picture)


def _add_worksheet(workbook: Workbook, document: Document, worksheet: Sheet) -> list[str]:
    """Gives what an import will need to read it. A document of the first format has no form."""
    table, form = worksheet["table"], document.get("worksheet_form")
    if form is None:
        workbook.add(worksheet, ruled=True)
        return []
    shown = rearranged(table, [at for at, _label, _hidden in form])
    columns = [table["columns"][at] | {"label": label, "hidden": hidden} for at, label, hidden in form]
    sheet = workbook.add({"name": worksheet["name"], "table": shown | {"columns": columns}}, ruled=True)
    headers = [(label, table["columns"][at]["label"]) for at, label, _hidden in form]
    return carrier.for_workbook(document, sheet.name, headers) if "carried" in document else []


def _sized(logo: Image, width: float, height: float) -> bytes:
    """Excel sizes a picture by its resolution, so that is set to make it fit these millimetres."""
    output = io.BytesIO()
    with Pillow.open(io.BytesIO(bytes_of(logo))) as image:
        dots = image.width / (layout.fitted(logo, width, height) / 25.4)
        image.save(output, "PNG", dpi=(dots, dots))
    return output.getvalue()
