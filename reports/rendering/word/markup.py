"""Small pieces of WordprocessingML, as text. python-docx would take minutes for a large report."""

from collections.abc import Collection
from xml.sax.saxutils import escape, quoteattr

from docx.oxml.ns import nsdecls

from reports.rendering.layout import TAG, printable

TWIPS_PER_MM = 1440 / 25.4
BOLD, ITALIC, PAGE_BREAK = "<w:b/>", "<w:i/>", "<w:pageBreakBefore/>"
FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'
_EMUS_PER_MM = 36_000
_TEXT = '<w:t xml:space="preserve">'


def run(text: str, properties: str = "", whole: Collection[str] = ()) -> str:
    """The tags in `whole` get hyphens at which no line ends."""
    text = escape(printable(text)).replace("\t", " ")
    if whole:
        hard = f"</w:t><w:noBreakHyphen/>{_TEXT}"
        text = TAG.sub(lambda tag: tag[0].replace("-", hard) if tag[0] in whole else tag[0], text)
    text = text.replace("\n", f"</w:t><w:br/>{_TEXT}")
    return f"<w:r>{properties and f'<w:rPr>{properties}</w:rPr>'}{_TEXT}{text}</w:t></w:r>"


def paragraph(style: str, runs: str = "", properties: str = "") -> str:
    return f"<w:p><w:pPr><w:pStyle w:val={quoteattr(style)}/>{properties}</w:pPr>{runs}</w:p>"


def colour(code: str) -> str:
    return f'<w:color w:val="{code[1:]}"/>'


def field(code: str, shown: str = "") -> str:
    return field_start(code) + run(shown) + FIELD_END


def field_start(code: str) -> str:
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {code} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


def picture(number: int, relation: str, width: float, height: float, description: str) -> str:
    """In millimetres."""
    size = f'cx="{round(width * _EMUS_PER_MM)}" cy="{round(height * _EMUS_PER_MM)}"'
    name = f'id="{number}" name="Picture {number}"'
    return (
        f"<w:r><w:drawing><wp:inline {nsdecls('wp', 'a', 'pic', 'r')} "
        f'distT="0" distB="0" distL="0" distR="0"><wp:extent {size}/>'
        f"<wp:docPr {name} descr={quoteattr(printable(description))}/><a:graphic>"
        '<a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>'
        f"<pic:nvPicPr><pic:cNvPr {name}/><pic:cNvPicPr/></pic:nvPicPr>"
        f'<pic:blipFill><a:blip r:embed="{relation}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
        f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"/></pic:spPr>'
        "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )
