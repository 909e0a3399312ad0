from django.utils.translation import gettext_lazy as _

from hazop.contributions import Contribution
from hazop.extensions import Tab, for_members
from hazop.models import Study
from importing.example.separator import SEPARATOR
from importing.models import ImportRecord


def _was_imported(study: Study) -> bool:
    return for_members(study) and ImportRecord.objects.filter(study=study).exists()


CONTRIBUTION = Contribution(
    tabs=[Tab(90, "import-notes", _("Import notes"), 8, shown=_was_imported)],
    examples={"separator": SEPARATOR},
    slots={"start": "importing/import_card.html"},
)
