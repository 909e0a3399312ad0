from django.utils.translation import gettext_lazy as _

from dashboard.corrections import correct_classes
from hazop.contributions import Contribution
from hazop.extensions import Tab

CONTRIBUTION = Contribution(
    tabs=[Tab(60, "dashboard", _("Dashboard"))], repairs={"the-worst-class-governs": correct_classes}
)
