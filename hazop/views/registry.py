"""hazop's own tabs and loaders."""

from django.utils.translation import gettext_lazy as _

from hazop.extensions import LOADERS, RECORD_PAGES, TABS, Tab
from hazop.models import GUEST, Study
from hazop.views import meetings, registers, setup, worksheet


def for_members(study: Study) -> bool:
    return study.role != GUEST


def register_pages() -> None:
    TABS.extend(
        [
            Tab(10, "worksheet", _("Worksheet")),
            Tab(30, "safeguards", _("Safeguards")),
            Tab(70, "meetings", _("Meetings")),
            Tab(70, "participants", _("Participants"), 1),
            Tab(70, "questions", _("Parking lot"), 2),
            Tab(80, "activity", _("Activity"), 9, shown=for_members),
            Tab(90, "details", _("Details"), section_label=_("Set-up")),
            Tab(90, "matrix", _("Risk matrix"), 1),
            Tab(90, "library", _("Library"), 2),
            Tab(90, "members", _("Members"), 9, shown=for_members),
        ]
    )
    LOADERS.update(
        worksheet=worksheet.load_worksheet,
        safeguards=registers.load_safeguards,
        matrix=setup.load_matrix,
        meetings=meetings.load_meetings,
        questions=meetings.load_questions,
    )
    RECORD_PAGES.update(
        safeguard="safeguards",
        recommendation="recommendations",
        question="questions",
        meeting="meetings",
        participant="participants",
        membership="members",
        invitation="members",
    )
