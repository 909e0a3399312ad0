from django.utils.translation import gettext_lazy as _

from hazop.contributions import Contribution
from hazop.extensions import Tab, for_members
from hazop.periodic import Periodic
from hazop.services.discarding import discard_hidden_studies
from importing.example.separator import SEPARATOR
from importing.uploads import forget_old_uploads

CONTRIBUTION = Contribution(
    tabs=[Tab(90, "import-notes", _("Import"), 8, shown=for_members)],
    examples={"separator": SEPARATOR},
    periodic=[Periodic(5, discard_hidden_studies), Periodic(3600, forget_old_uploads)],
    slots={"start": "importing/import_card.html", "study": "importing/import_banner.html"},
)
