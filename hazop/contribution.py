from django.utils.translation import gettext_lazy as _

from hazop.contributions import Contribution
from hazop.extensions import Tab, for_members
from hazop.services import steps
from hazop.services.cross_references import flag_lost_references
from hazop.services.matrices import rate_again_on_new_matrix
from hazop.services.meetings import CommentKind, MeetingKind, ParticipantKind, QuestionKind
from hazop.services.members import InvitationKind, MembershipKind
from hazop.services.numbering import follow_numbering
from hazop.services.own_columns import convert_values
from hazop.services.recommendations import RecommendationKind, follow_members
from hazop.services.referring import refer
from hazop.services.safeguards import SafeguardKind
from hazop.services.studies import StudyKind
from hazop.services.worksheet import CauseKind, DeviationKind, NodeKind, RowKind, update_progress
from hazop.views import meetings, registers, setup, worksheet

CONTRIBUTION = Contribution(
    kinds=[
        *(StudyKind, MembershipKind, InvitationKind, SafeguardKind, RecommendationKind),
        *(NodeKind, DeviationKind, CauseKind, RowKind),
        *(ParticipantKind, MeetingKind, QuestionKind, CommentKind),
    ],
    recalculations=[
        convert_values,
        follow_numbering,
        flag_lost_references,
        rate_again_on_new_matrix,
        update_progress,
        follow_members,
    ],
    operations=steps.BASIC_OPERATIONS | {"refer": refer},
    tabs=[
        Tab(10, "worksheet", _("Worksheet")),
        Tab(30, "safeguards", _("Safeguards")),
        Tab(70, "meetings", _("Meetings")),
        Tab(70, "participants", _("Participants"), 1),
        Tab(70, "questions", _("Parking lot"), 2),
        Tab(80, "activity", _("Activity"), 9, shown=for_members),
        Tab(90, "details", _("Details"), section_label=_("Set-up")),
        Tab(90, "form", _("Form")),
        Tab(90, "matrix", _("Risk matrix"), 1),
        Tab(90, "library", _("Library"), 2),
        Tab(90, "members", _("Members"), 9, shown=for_members),
    ],
    loaders={
        "worksheet": worksheet.load_worksheet,
        "safeguards": registers.load_safeguards,
        "matrix": setup.load_matrix,
        "meetings": meetings.load_meetings,
        "questions": meetings.load_questions,
    },
    record_pages={
        "safeguard": "safeguards",
        "recommendation": "recommendations",
        "question": "questions",
        "meeting": "meetings",
        "participant": "participants",
        "membership": "members",
        "invitation": "members",
    },
)
