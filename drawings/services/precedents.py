"""What a user's other studies recorded, and this one lacks or rates otherwise."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from accounts.models import User
from drawings.methods.effects import Failure
from drawings.methods.likeness import consequence_keys, deviation_key, words_of
from drawings.services import wording
from drawings.services.coverage import Coverage
from drawings.services.digests import Rated, Scenario, Source, lessons_for, rated_in, scenarios_in
from drawings.services.questions import Question, answered
from hazop.methods.fingerprints import digest
from hazop.methods.tags import Tag
from hazop.models import Study

_MOST_SOURCES, _MOST_TAGS = 3, 4
# Of the whole scale: two levels of five, or of six.
_MUCH = 0.4 - 1e-9

Found = tuple[Study, Source]
Alike = dict[frozenset[str], list[tuple[float, str, Found]]]


def precedents(coverage: Coverage, *readers: User, keep: bool = True) -> list[Question]:
    """From studies that all `readers` may read now. For anyone else, word them by `wording.UNSOURCED`."""
    rated = {(e.line.node, words_of(e.line.consequence), e.share): e for e in [*rated_in(coverage)][::-1]}
    vocabulary = {word for _node, words, _share in rated for word in words}
    known: dict[str, dict[Scenario, list[Found]]] = defaultdict(lambda: defaultdict(list))
    alike: Alike = defaultdict(list)
    for study, scenarios, ratings in lessons_for(readers, coverage.study, keep=keep):
        for scenario, source in scenarios:
            known[scenario[0]][Scenario(*scenario)].append((study, Source(*source)))
        for words, share, level, source in ratings if vocabulary else ():
            if len(set(words) - vocabulary) <= 1:
                for key in consequence_keys(frozenset(words)):
                    alike[key].append((share, level, (study, Source(*source))))
    lacking = _lacking(coverage, known) if known else ()
    return answered(coverage, (*lacking, *_rated_otherwise([*rated.values()][::-1] if alike else (), alike)))


def _lacking(coverage: Coverage, known: dict[str, dict[Scenario, list[Found]]]) -> Iterator[Question]:
    has = {(line.node, each) for line in coverage.cited.lines for each in scenarios_in(coverage, line)}
    has |= {(node, each._replace(mode="fails")) for node, each in has}
    for pk, kinds in _equipment(coverage).items():
        texts = {deviation_key(text): text for text in coverage.cited.deviations.get(pk, ())}
        for key, text in texts.items():
            for scenario, found in known.get(key, {}).items() if key else ():
                if scenario.kind in kinds and (pk, scenario) not in has:
                    subject = f"{coverage.cited.nodes[pk].key}:{digest(scenario)[:16]}"
                    tags = list(kinds[scenario.kind])[:_MOST_TAGS]
                    words = {"deviation": text, "cause": found[0][1].cause, "tags": wording.named(tags)}
                    words["failure"] = wording.failures_text([(scenario.mode, str(tag)) for tag in tags])
                    yield Question(
                        *("precedent", subject, "precedent", [pk], words, tags[0]),
                        failures=[Failure(scenario.mode)],
                        sources=_sources(found),
                    )


def _equipment(coverage: Coverage) -> dict[int, dict[str, dict[Tag, None]]]:
    """By node and kind. A node that has nothing on a drawing goes by what it names."""
    found: dict[int, dict[str, dict[Tag, None]]] = defaultdict(lambda: defaultdict(dict))
    for key, item in coverage.items.items():
        for node in coverage.nodes_of[key]:
            found[node][coverage.kind_of(item.tag)][item.tag] = None
    texts = [(n.id, f"{n.title}\n{n.design_intent}\n{n.boundaries}") for n in coverage.cited.nodes.values()]
    drawn = set(found)
    for node, text in (*texts, *((line.node, line.cause) for line in coverage.cited.lines)):
        for tag in () if node in drawn else coverage.cited.tags_in(text):
            found[node][coverage.kind_of(tag)][tag] = None
    return found


def _rated_otherwise(rated: Iterable[Rated], alike: Alike) -> Iterator[Question]:
    for line, own, level in rated:
        others = {each for key in consequence_keys(words_of(line.consequence)) for each in alike.get(key, ())}
        far = [each for each in others if abs(each[0] - own) >= _MUCH]
        far.sort(key=lambda each: (-each[0], each[2][0].id, each[2][1].id))
        if far:
            # A new rating is a new question.
            subject = f"{line.key}:{digest([line.consequence, level])[:16]}"
            words = {"consequence": line.consequence, "here": level, "there": far[0][1]}
            sources = _sources(found for _share, _level, found in far)
            yield Question("rating", subject, "rating", [line.node], words, lines=[line], sources=sources)


def _sources(found: Iterable[Found]) -> list[dict[str, Any]]:
    return [
        {
            "study": study.id,
            "study_title": study.title,
            "kind": source.kind,
            "id": source.id,
            "number": source.number,
            "text": " → ".join(filter(None, (source.cause, source.consequence))),
        }
        for study, source in list(found)[:_MOST_SOURCES]
    ]
