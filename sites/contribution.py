from django.utils.translation import gettext_lazy as _

from hazop.contributions import Contribution
from hazop.extensions import Tab, WorksheetExtension, for_members
from hazop.models import Role, has_role
from hazop.periodic import Periodic
from sites.models import CopiedRow
from sites.services.kinds import CopiedRowKind, ProvenanceKind
from sites.services.reminders import send_digests
from sites.services.tallies import keep_tallies_fresh
from sites.services.templates import from_template

CONTRIBUTION = Contribution(
    kinds=[ProvenanceKind, CopiedRowKind],
    starters={"template": from_template},
    periodic=[Periodic(120, keep_tallies_fresh), Periodic(600, send_digests)],
    tabs=[
        Tab(
            90, "study-site-library", _("Site library"), 3, shown=lambda s: bool(s.site_id) and for_members(s)
        ),
        Tab(
            90,
            "copy-nodes",
            _("Copy nodes"),
            4,
            shown=lambda s: has_role(s.role, Role.EDITOR) and not s.closed,
        ),
    ],
    worksheet_extensions=[
        WorksheetExtension(
            "js/sites/worksheet.js", lambda study, rows: [CopiedRow.objects.filter(row__in=rows)]
        )
    ],
    record_pages={"provenance": "details"},
    slots={
        "account": "sites/menu.html",
        "start": "sites/start_card.html",
        "home": "sites/home_card.html",
        "study": "sites/banner.html",
        "details": "sites/filing.html",
        "site": "sites/tabs.html",
    },
)
