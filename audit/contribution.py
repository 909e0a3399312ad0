from django.utils.translation import gettext_lazy as _

from audit.services.evidence import EvidenceKind
from audit.services.merging import merge_step
from audit.services.waivers import WaiverKind, waive_step
from audit.views.actions import load_recommendations
from hazop.contributions import Contribution
from hazop.extensions import Tab, WorksheetExtension

CONTRIBUTION = Contribution(
    kinds=[EvidenceKind, WaiverKind],
    operations={"merge": merge_step, "waive": waive_step},
    tabs=[
        Tab(20, "recommendations", _("Recommendations")),
        Tab(80, "check", _("Study check"), section_label=_("Audit")),
    ],
    loaders={"recommendations": load_recommendations},
    worksheet_extensions=[WorksheetExtension("js/audit/reopening.js")],
    slots={"account": "audit/menu.html", "home": "audit/home_card.html"},
)
