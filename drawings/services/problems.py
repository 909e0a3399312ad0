"""Why a file cannot be a drawing, in words."""

from typing import Any

from django.utils.translation import gettext as _

from drawings.rendering import limits
from hazop.services.errors import Invalid


class UnusableFile(Invalid):
    problem: list[Any]


def unusable(problem: str, *figures: Any) -> Invalid:
    refusal = UnusableFile({"file": describe(problem, *figures)})
    refusal.problem = [problem, *figures]
    return refusal


def describe(problem: str, *figures: Any) -> str:
    match problem:
        case "empty":
            return _("The file is empty.")
        case "format" | "other_xml":
            return _(
                "This file is not a PDF, PNG or JPEG, nor DEXPI XML. Export the drawing as one of these."
            )
        case "doctype":
            return _("This XML file has a DOCTYPE, which may declare entities. Export it without one.")
        case "elements":
            return _("This XML file has too many elements. Export one sheet at a time.")
        case "depth":
            return _("The elements of this XML file are nested too deeply.")
        case "page":
            return _("Page %(page)d is damaged, and cannot be drawn. Export it again.") % {"page": figures[0]}
        case "ocr":
            return _("OCR stopped before it had read this drawing. The server’s log may say why.")
        case "bytes":
            return _("The file is larger than %(limit)d MB.") % {"limit": limits.MOST_MEGABYTES}
        case "encrypted":
            return _("This PDF is encrypted. Save a copy without a password, and upload that.")
        case "pages":
            message = _("This PDF has %(count)d pages, and the limit is %(limit)d. Split it.")
            return message % {"count": figures[0], "limit": limits.MOST_PAGES}
        case "pixels":
            message = _(
                "This picture has %(size)s pixels. The limits are %(area)d million, and %(side)d a side."
            )
            size = "{} × {}".format(*figures)
            return message % {"size": size, "area": limits.MOST_MEGAPIXELS, "side": limits.LONGEST_SIDE}
        case "heavy":
            return _(
                "This drawing takes too much time or memory to draw. Export it as a PNG, and upload that."
            )
        case "storage":
            return _("The server has no room to draw this file. Tell its administrator.")
        case _other:
            return _("The file is damaged or incomplete, and cannot be drawn. Export it again.")


def stated_limits() -> str:
    return _(
        "PDF, PNG, JPEG or DEXPI XML, up to %(size)d MB. "
        "A PDF may have %(pages)d pages, and a picture %(area)d million pixels."
    ) % {"size": limits.MOST_MEGABYTES, "pages": limits.MOST_PAGES, "area": limits.MOST_MEGAPIXELS}
