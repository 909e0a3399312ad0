"""What a user's other studies recorded, and this one lacks or rates otherwise."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from accounts.models import User
from drawings.methods import equipment
from drawings.methods.likeness import consequence_keys, deviation_key
from drawings.services.citing import Line
from drawings.services.coverage import Coverage, state_of
from drawings.services.questions import Question
from hazop.methods.fingerprints import digest
from hazop.methods.rating import severities
from hazop.methods.tags import Tag
from hazop.models import Study

MOST_STUDIES = 40
_MOST_SOURCES = 3
# Of the whole scale: two levels of five, or of six.
_MUCH = 0.4 - 1e-9


class EarlierRow(NamedTuple):
    """What makes two teams' causes the same."""

    deviation: str
    kind: str
    failure: str


class Rated(NamedTuple):
    line: Line
    # From 0 for the lowest severity of its matrix to 1 for the highest.
    share: float
    level: str


class Digest(NamedTuple):
    scenarios: dict[EarlierRow, Line]
    rated: dict[frozenset[str], dict[float, Rated]]


def precedents(coverage: Coverage, user: User) -> list[Question]:
    """Only from studies that `user` may read now, so they are never stored or put in a report."""
    others = Study.objects.visible_to(user).exclude(pk=coverage.study.id).order_by("-changed")[:MOST_STUDIES]
    digests = [(study, _digest(study, state_of(study))) for study in others]
    return [*_lacking(coverage, digests), *_rated_otherwise(coverage, digests)] if digests else []


@lru_cache(maxsize=2 * MOST_STUDIES)
def _digest(study: Study, state: tuple[Any, ...]) -> Digest:
    coverage, found = Coverage(study), Digest({}, defaultdict(dict))
    for line in coverage.cited.lines:
        for scenario in _scenarios(coverage, line):
            found.scenarios.setdefault(scenario, line)
    for each in _rated(coverage):
        for key in consequence_keys(each.line.consequence):
            found.rated[key].setdefault(each.share, each)
    return found


def _kind(coverage: Coverage, tag: Tag) -> str:
    item = coverage.items.get(tag.key)
    return item.kind if item else equipment.kind_of(tag)


def _scenarios(coverage: Coverage, line: Line, *, of_every_tag: bool = False) -> Iterator[EarlierRow]:
    """What fails is usually named first."""
    kinds = [kind for tag in coverage.cited.tags_in(line.cause) if (kind := _kind(coverage, tag))]
    for kind in kinds if of_every_tag else kinds[:1]:
        ways = ("open", "closed") if kind.endswith("valve") or kind == "relief" else ("stops", "leaks")
        named = [each for each in ways if each in equipment.failures_in(line.cause)]
        for failure in [*named, ""] if of_every_tag else named[:1] or [""]:
            yield EarlierRow(deviation_key(line.deviation), kind, failure)


def _lacking(coverage: Coverage, digests: list[tuple[Study, Digest]]) -> Iterator[Question]:
    known: dict[str, dict[EarlierRow, list[tuple[Study, Line]]]] = defaultdict(lambda: defaultdict(list))
    for study, each in digests:
        for scenario, line in each.scenarios.items():
            known[scenario.deviation][scenario].append((study, line))
    has = {(e.node, s) for e in coverage.cited.lines for s in _scenarios(coverage, e, of_every_tag=True)}
    for pk, kinds in _equipment(coverage).items():
        texts = {deviation_key(text): text for text in coverage.cited.deviations.get(pk, ())}
        for key, text in texts.items():
            for scenario, found in known.get(key, {}).items() if key else ():
                if scenario.kind in kinds and (pk, scenario) not in has:
                    subject = f"{coverage.cited.nodes[pk].key}:{digest(scenario)[:16]}"
                    names = ", ".join(map(str, list(kinds[scenario.kind])[:4]))
                    words = {"deviation": text, "cause": found[0][1].cause, "tags": names}
                    yield Question("precedent", subject, "precedent", [pk], words, sources=_sources(found))


def _equipment(coverage: Coverage) -> dict[int, dict[str, dict[Tag, None]]]:
    """By node and kind. A node that has nothing on a drawing goes by what it names."""
    found: dict[int, dict[str, dict[Tag, None]]] = defaultdict(lambda: defaultdict(dict))
    for key, item in coverage.items.items():
        for node in coverage.nodes_of[key]:
            found[node][item.kind][item.tag] = None
    texts = [(n.id, f"{n.title}\n{n.design_intent}\n{n.boundaries}") for n in coverage.cited.nodes.values()]
    drawn = set(found)
    for node, text in (*texts, *((line.node, line.cause) for line in coverage.cited.lines)):
        for tag in () if node in drawn else coverage.cited.tags_in(text):
            found[node][_kind(coverage, tag)][tag] = None
    return found


def _rated(coverage: Coverage) -> Iterator[Rated]:
    matrix = coverage.study.risk_matrix
    levels = matrix.definition["severities"]
    for line in coverage.cited.lines:
        rating = (line.ratings or {}).get("current")
        codes = (
            [code for code in severities(matrix, rating).values() if code in matrix.severity_ranks]
            if rating
            else []
        )
        if codes and len(levels) > 1:
            rank = max(matrix.severity_ranks[code] for code in codes) - min(matrix.severity_ranks.values())
            yield Rated(line, rank / (len(levels) - 1), f"{rank + 1}/{len(levels)}")


def _rated_otherwise(coverage: Coverage, digests: list[tuple[Study, Digest]]) -> Iterator[Question]:
    asked = set()
    for own in _rated(coverage):
        line, keys = own.line, consequence_keys(own.line.consequence)
        if (same := (line.node, frozenset(keys), own.share)) in asked:
            continue
        asked.add(same)
        alike = {
            (s, other) for s, each in digests for key in keys for other in each.rated.get(key, {}).values()
        }
        far = [each for each in alike if abs(each[1].share - own.share) >= _MUCH]
        far.sort(key=lambda each: (-each[1].share, each[0].id, each[1].line.id))
        if far:
            # A new rating is a new question.
            subject = f"{line.key}:{digest([line.consequence, own.level])[:16]}"
            words = {"consequence": line.consequence, "here": own.level, "there": far[0][1].level}
            sources = _sources((study, other.line) for study, other in far)
            yield Question("rating", subject, "rating", [line.node], words, sources=sources, line=line)


def _sources(found: Iterable[tuple[Study, Line]]) -> list[dict[str, Any]]:
    return [
        {
            "study": study.id,
            "study_title": study.title,
            "kind": line.kind,
            "id": line.id,
            "number": line.number,
            "text": " → ".join(filter(None, (line.cause, line.consequence))),
        }
        for study, line in list(found)[:_MOST_SOURCES]
    ]
