from django.utils.translation import gettext_lazy as _

from drawings import views
from drawings.example.flash_drum import FLASH_DRUM
from drawings.services.departures import note_departures
from drawings.services.kinds import DrawingKind, MarkKind
from drawings.services.reading import read_new_files, read_waiting, scan_waiting
from drawings.services.tag_kinds import CoverageAnswerKind, DrawingTagKind
from hazop.contributions import Contribution
from hazop.extensions import Tab, WorksheetExtension, for_members
from hazop.periodic import Periodic

CONTRIBUTION = Contribution(
    kinds=[DrawingKind, MarkKind, DrawingTagKind, CoverageAnswerKind],
    recalculations=[read_new_files, note_departures],
    examples={"flash-drum": FLASH_DRUM},
    periodic=[Periodic(2, read_waiting), Periodic(2, scan_waiting)],
    tabs=[
        Tab(35, "drawings", _("Mark-up"), section_label=_("Drawings"), shown=for_members),
        Tab(35, "drawing-list", _("List of drawings"), 1, shown=for_members),
        Tab(35, "coverage", _("Completeness"), 3, shown=for_members),
    ],
    loaders={"drawings": views.load_drawings, "drawing-tags": views.load_tags},
    record_pages={
        "drawing": "drawing-list",
        "mark": "drawings",
        "drawing_tag": "drawings",
        "coverage_answer": "coverage",
    },
    worksheet_extensions=[
        WorksheetExtension("js/drawings/panel.js", lambda study, rows: views.drawing_records(study))
    ],
)
