from django.utils.translation import gettext_lazy as _

from drawings import views
from drawings.services.kinds import DrawingKind, MarkKind
from hazop.contributions import Contribution
from hazop.extensions import Tab, WorksheetExtension, for_members

CONTRIBUTION = Contribution(
    kinds=[DrawingKind, MarkKind],
    tabs=[
        Tab(35, "drawings", _("Mark-up"), section_label=_("Drawings"), shown=for_members),
        Tab(35, "drawing-list", _("List of drawings"), 1, shown=for_members),
    ],
    loaders={"drawings": views.load_drawings},
    record_pages={"drawing": "drawing-list", "mark": "drawings"},
    worksheet_extensions=[
        WorksheetExtension("js/drawings/panel.js", lambda study, rows: views.drawing_records(study))
    ],
)
