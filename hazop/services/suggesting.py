"""What a study already holds, offered while someone types."""

from functools import cache
from typing import Any

from django.db.models import Count, Max, Min, Q
from django.utils.translation import get_language

from hazop.methods.matrix import Matrix
from hazop.methods.rating import severities
from hazop.methods.text import fold
from hazop.models import Cause, Deviation, Node, Recommendation, Row, Safeguard, Study
from hazop.services.kinds import KINDS, Values, kind_of
from hazop.services.referring import numbered, placed_rows, whereabouts
from hazop.services.search import matching, words_of
from hazop.study_methods import METHODS
from hazop.study_methods.rewording import speaking

_MOST_SUGGESTIONS = 8
_MOST_PHRASES = 600
_LONGEST_PHRASE = 300

CITED: dict[str, type[Any]] = {"safeguards": Safeguard, "recommendations": Recommendation}
COMPLETED: dict[str, tuple[type[Any], str]] = {
    "deviation": (Deviation, "text"),
    "cause": (Cause, "text"),
    "consequence": (Row, "consequence"),
    "detection": (Row, "detection"),
}
# The fields of running text, whose words complete.
PROSE: dict[type[Any], tuple[str, ...]] = {
    Node: ("title", "design_intent", "boundaries"),
    Cause: ("text",),
    Row: ("consequence", "detection", "notes"),
    Safeguard: ("text",),
    Recommendation: ("text",),
}
FIELDS = (*CITED, *COMPLETED, "rows", "phrases")


def suggest(study: Study, field: str, query: str) -> list[Any]:
    """Whole records for a link field, the most cited first; earlier texts for the others."""
    if field == "phrases":
        return _phrases(study)
    if field == "rows":
        return _rows(study, query.strip()[:80])
    if field in CITED:
        records = matching(CITED[field].objects.filter(study=study), query).annotate(uses=Count("rows"))
        best = list(records.order_by("-uses", "id")[:_MOST_SUGGESTIONS])
        snapshots = kind_of(CITED[field]).snapshots(best)
        return [
            {"text": each.text, "uses": each.uses, "record": s}
            for each, s in zip(best, snapshots, strict=True)
        ]
    model, column = COMPLETED[field]
    texts = matching(model.objects.filter(study=study), query).values(column)
    counted = texts.annotate(uses=Count("id"), first=Min("id")).order_by("-uses", "first")[:100]
    found = [{"text": each[column], "uses": each["uses"]} for each in counted if _has(each[column], query)]
    del found[_MOST_SUGGESTIONS:]
    if field in ("cause", "consequence"):
        precedents = _precedents(study, field, [each["text"] for each in found])
        return [each | {"precedent": precedents.get(each["text"])} for each in found]
    return found


def _has(text: str, query: str) -> bool:
    return bool(text) and all(word in fold(text) for word in words_of(query))


@cache
def _library_texts(language: str) -> list[str]:
    with speaking(None):
        grids = [library.grid() for method in METHODS.values() for library in method.libraries.values()]
    return [text for grid in grids for texts in grid["deviations"] for text in texts if text]


def _phrases(study: Study) -> list[tuple[str, str]]:
    """The latest texts of each field, with the field's name, and those of the libraries, with none."""
    found = [("", text) for text in _library_texts(get_language())]
    for model, fields in PROSE.items():
        for field in fields:
            texts = model.objects.filter(study=study).exclude(**{field: ""}).order_by("-id")
            latest = dict.fromkeys(texts.values_list(field, flat=True)[: 4 * _MOST_PHRASES])
            name = f"{kind_of(model).name}.{field}"
            found += [(name, text[:_LONGEST_PHRASE]) for text in list(latest)[:_MOST_PHRASES]]
    return found


def _rows(study: Study, query: str) -> list[Values]:
    """Those that a cross-reference could name, by number or by words."""
    rows = list(numbered(study, query, whole=False)[:_MOST_SUGGESTIONS])
    if not rows and words_of(query):
        rows = list(matching(placed_rows(study).filter(same_as=None), query)[:_MOST_SUGGESTIONS])
    return [whereabouts(row) | {"key": row.key, "text": row.consequence} for row in rows]


def _precedents(study: Study, field: str, texts: list[str]) -> dict[str, Values]:
    """For each text, a row that has it and has something to give: the latest of those rated worst."""
    path = "cause__text" if field == "cause" else "consequence"
    gives = ~Q(ratings={}) if field == "cause" else ~Q(ratings={}) | Q(safeguards__isnull=False)
    candidates = Row.objects.filter(gives, study=study, same_as=None, **{f"{path}__in": texts})
    matrix = study.risk_matrix
    found = candidates.values_list(path, "ratings").annotate(Max("id")).order_by()
    ranked = sorted((_gravity(matrix, field, ratings), row, text) for text, ratings, row in found)
    latest = {row: text for text, row in {text: row for _rank, row, text in ranked}.items()}
    rows = list(placed_rows(study).filter(pk__in=latest))
    snapshots = kind_of(Row).snapshots(rows)
    cited = {
        name: {each["id"]: each for each in _cited(model, [i for row in snapshots for i in row[name]])}
        for name, model in CITED.items()
    }
    links = KINDS["frequency_link"].objects.filter(row__in=latest)
    linked = set(links.values_list("row", flat=True))
    return {
        latest[row.id]: {
            "key": row.key,
            "number": row.number,
            "ratings": row.ratings,
            "isLinked": row.id in linked,
        }
        | {name: [cited[name][each] for each in snapshot[name]] for name in CITED}
        for row, snapshot in zip(rows, snapshots, strict=True)
    }


def _gravity(matrix: Matrix, field: str, ratings: Values) -> int:
    """The rank of the worst likelihood or severity now, or else before safeguards."""
    for rating in filter(None, map(ratings.get, ("current", "before"))):
        if field == "cause":
            band = rating.get("frequency") and matrix.band_of(rating["frequency"])
            codes = [rating.get("likelihood") or band, *(rating.get("likelihoods") or {}).values()]
            ranks = [matrix.likelihood_ranks.get(code, 0) for code in codes if code]
        else:
            ranks = [matrix.severity_ranks.get(code, 0) for code in severities(matrix, rating).values()]
        if any(ranks):
            return max(ranks)
    return 0


def _cited(model: type[Any], ids: list[int]) -> list[Values]:
    return kind_of(model).snapshots(list(model.objects.filter(pk__in=ids)))
