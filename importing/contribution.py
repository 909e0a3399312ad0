from django.utils.translation import gettext_lazy as _

from hazop.contributions import Contribution
from hazop.extensions import Tab, for_members
from importing.example.separator import SEPARATOR

CONTRIBUTION = Contribution(
    tabs=[Tab(90, "import-notes", _("Import"), 8, shown=for_members)],
    examples={"separator": SEPARATOR},
    slots={"start": "importing/import_card.html", "study": "importing/import_banner.html"},
)
