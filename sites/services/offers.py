"""Text to offer while someone types, from beyond their study. It is only ever offered."""

from django.utils.translation import get_language, pgettext

from accounts.models import User
from hazop.models import Study
from hazop.services.kinds import Values
from impact.services.reuse import texts_elsewhere
from sites.methods.equipment import offers

# By the worksheet's column, its name in the index.
COLUMNS = {
    "cause": "cause",
    "consequence": "consequence",
    "safeguards": "safeguard",
    "recommendations": "recommendation",
}
_MOST_OF_EACH = 4


def offered(user: User | None, study: Study, column: str, typed: str, node_title: str = "") -> list[Values]:
    """From the user's other studies and the libraries in turn, so that neither crowds the other out."""
    typed = typed.replace("\0", "")[:200]
    elsewhere = texts_elsewhere(user, study, COLUMNS[column], typed, _MOST_OF_EACH) if user else []
    shipped = offers(get_language(), column, typed, node_title[:300])[:_MOST_OF_EACH]
    library = pgettext("source of a suggestion", "library")
    sources: list[list[Values]] = [
        [{"text": text, "hint": title[:40], "study": study_id} for text, study_id, title in elsewhere],
        [{"text": text, "hint": f"{kind.name} · {library}", "study": None} for text, kind in shipped],
    ]
    return [each[place] for place in range(_MOST_OF_EACH) for each in sources if place < len(each)]
