from django.utils.translation import gettext_lazy as _

from hazop.contributions import Contribution
from hazop.extensions import Tab, WorksheetExtension, for_members
from hazop.services.carried import follow_copies
from revisions.models import Review
from revisions.services.closing import follow_closures
from revisions.services.kinds import ApprovalKind, ClosureKind, RevalidationKind, ReviewKind, RevisionKind
from revisions.services.reviews import follow_reviews

CONTRIBUTION = Contribution(
    kinds=[RevalidationKind, ReviewKind, RevisionKind, ApprovalKind, ClosureKind],
    recalculations=[follow_closures, follow_reviews, follow_copies],
    tabs=[Tab(80, "revisions", _("Revisions"), 1, shown=for_members)],
    record_pages=dict.fromkeys(("revision", "approval", "closure", "revalidation"), "revisions"),
    worksheet_extensions=[
        WorksheetExtension(
            "js/revisions/reviews.js",
            lambda study, rows: [Review.objects.filter(row__in=rows)] if study.origin else [],
        )
    ],
    slots={"study": "revisions/banner.html"},
)
