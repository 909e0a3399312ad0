"""What a user's other studies have to offer to the one that they are writing."""

from collections import Counter
from typing import NamedTuple

from accounts.models import User
from hazop.methods.text import fold
from hazop.models import Row, Study
from hazop.services.kinds import Values
from impact.index.finding import Hits
from impact.index.keeping import caught_up
from impact.methods.terms import Reading, words_of
from impact.services.searching import clean_query, described

_PATHS = {
    "cause": "cause__text",
    "consequence": "consequence",
    "safeguard": "safeguards__text",
    "recommendation": "recommendations__text",
}
_ROWS_READ = 500


class Found(NamedTuple):
    text: str
    study_id: int
    study_title: str


def texts_elsewhere(user: User, study: Study, field: str, typed: str, most: int = 8) -> list[Found]:
    """Texts of a cause, consequence, safeguard or recommendation with these words, the most used first."""
    words = words_of(clean_query(typed))
    # The last word may be too short yet for the index to take it as a beginning.
    rows = Row.objects.filter(
        pk__in=_rows_with(user, study, words[:-1] if words and len(words[-1]) < 3 else words)
    )
    found, uses = dict[str, Found](), Counter[str]()
    for text, study_id, title in rows.order_by("-id").values_list(_PATHS[field], "study", "study__title"):
        if text and _has(text, words):
            found.setdefault(fold(text), Found(text, study_id, title))
            uses[fold(text)] += 1
    return [found[text] for text, _count in uses.most_common(most)]


def rows_alike(user: User, study: Study, deviation: str, letters: str, most: int = 20) -> list[Values]:
    """Rows with this deviation whose cause has a tag with these letters, as a search gives them."""
    words = words_of(clean_query(deviation))
    hits = [hit for hit in _hits(user, study, words, letters.upper()).some(_ROWS_READ) if hit.kind == "row"]
    texts = dict(
        Row.objects.filter(pk__in=[h.record_id for h in hits]).values_list("id", "cause__deviation__text")
    )
    return described([hit for hit in hits if _has(texts.get(hit.record_id, ""), words)][:most])


def _hits(user: User, study: Study, words: list[str], letters: str = "") -> Hits:
    others = caught_up(Study.objects.visible_to(user).exclude(pk=study.id))
    return Hits(others, [Reading(tuple(words), cause_letters=letters)] if words else [])


def _rows_with(user: User, study: Study, words: list[str]) -> list[int]:
    return [hit.record_id for hit in _hits(user, study, words).some(_ROWS_READ) if hit.kind == "row"]


def _has(text: str, words: list[str]) -> bool:
    own = words_of(text)
    return all(any(each.startswith(word) for each in own) for word in words)
