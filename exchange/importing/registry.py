"""Where importing plugs into the pages."""

from django.utils.translation import gettext_lazy as _

from exchange.example.separator import SEPARATOR
from exchange.models import ImportRecord
from hazop.extensions import EXAMPLES, SLOTS, TABS, Tab
from hazop.models import GUEST, Study


def register_pages() -> None:
    EXAMPLES["separator"] = SEPARATOR
    SLOTS["home"].insert(0, "exchange/import_card.html")
    TABS.append(Tab(90, "import-notes", _("Import notes"), 8, shown=_was_imported))


def _was_imported(study: Study) -> bool:
    return study.role != GUEST and ImportRecord.objects.filter(study=study).exists()
