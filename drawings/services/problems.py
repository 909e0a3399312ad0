"""Why a file cannot be a drawing, in words."""

from typing import Any

from django.utils.translation import gettext as _

from drawings.rendering import limits
from hazop.services.errors import Invalid


def unusable(problem: str, *figures: Any) -> Invalid:
    return Invalid({"file": _describe(problem, figures)})


def _describe(problem: str, figures: tuple[Any, ...]) -> str:
    match problem:
        case "empty":
            return _("The file is empty.")
        case "format":
            return _("This file is not a PDF, PNG or JPEG. Export the drawing as one of these.")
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
        "PDF, PNG or JPEG, up to %(size)d MB. "
        "A PDF may have %(pages)d pages, and a picture %(area)d million pixels."
    ) % {"size": limits.MOST_MEGABYTES, "pages": limits.MOST_PAGES, "area": limits.MOST_MEGAPIXELS}
