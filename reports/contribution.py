from django.utils.translation import gettext_lazy as _

from hazop.contributions import Contribution
from hazop.extensions import Tab, for_members
from reports.letterheads import LetterheadKind

CONTRIBUTION = Contribution(kinds=[LetterheadKind], tabs=[Tab(85, "export", _("Report"), shown=for_members)])
