from django.utils.translation import gettext_lazy as _

from hazop.extensions import RECORD_PAGES, SLOTS, TABS, WORKSHEET_EXTENSIONS, Tab, WorksheetExtension
from hazop.views.registry import for_members
from revisions.models import Review


def register_pages() -> None:
    TABS.append(Tab(80, "revisions", _("Revisions"), 1, shown=for_members))
    RECORD_PAGES.update(dict.fromkeys(("revision", "closure", "revalidation"), "revisions"))
    SLOTS["study"].append("revisions/banner.html")
    WORKSHEET_EXTENSIONS.append(
        WorksheetExtension(
            "js/revisions/reviews.js",
            lambda study, rows: [Review.objects.filter(row__in=rows)] if study.origin else [],
        )
    )
