"""The questions that a study's drawings raise. They are for the team: nothing is filled in."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from drawings.methods import equipment
from drawings.methods.effects import Failure
from drawings.models import CoverageAnswer, DrawingTag
from drawings.services import wording
from drawings.services.citing import Line
from drawings.services.coverage import Coverage, Item
from drawings.services.failures import Failures
from hazop.methods.fingerprints import digest
from hazop.methods.tags import Tag

# The code of a question that has several points.
SEVERAL = "several"
_MOST_POINTS = 60
# Up to this many tags in no row are asked about one by one.
_FEW = 2


@dataclass
class Question:
    # A key of `wording.QUESTIONS`, or SEVERAL.
    code: str
    # What tells it from the others of its group. It stays the same while rows move.
    subject: str
    # A key of `wording.GROUPS`.
    group: str
    nodes: Sequence[int]
    words: dict[str, Any]
    tag: Tag | None = None
    place: DrawingTag | None = None
    lines: Sequence[Line] = ()
    near: Sequence[Tag] = ()
    # The failures that it asks about, if it names any.
    failures: Sequence[Failure] = ()
    # A key of `wording.TOGETHER`, if it can be asked with others.
    family: str = ""
    points: Sequence["Question"] = ()
    # Of a precedent: {study, study_title, kind, id, number, text}.
    sources: list[dict[str, Any]] = field(default_factory=list)
    answer: CoverageAnswer | None = None

    @property
    def id(self) -> str:
        return f"{self.code}:{self.subject}"

    @property
    def template(self) -> Any:
        return wording.TOGETHER[self.family] if self.points else wording.QUESTIONS[self.code]

    @property
    def text(self) -> str:
        return str(self.template) % self.words


def answered(coverage: Coverage, questions: Iterable[Question]) -> list[Question]:
    """Gives each its answer, if it has one."""
    stored = CoverageAnswer.objects.filter(study=coverage.study).order_by("id")
    answers = {name: each for each in stored for name in each.points or [each.question]}
    return [replace(each, answer=answers[each.id]) if each.id in answers else each for each in questions]


def questions_of(coverage: Coverage) -> list[Question]:
    """Like points of one node make one question. An answer is for its points, so a new one is asked anew."""
    alike: dict[Hashable, list[Question]] = defaultdict(list)
    for each in answered(coverage, _points(coverage)):
        where = (*each.nodes, each.words.get("deviation"), each.answer and each.answer.id)
        alike[(each.family, *where) if each.family else each.id].append(each)
    found: list[Question] = []
    for points in alike.values():
        if len(points) <= (_FEW if points[0].group == "not_examined" else 1):
            found += points
        else:
            found += (_together(points[at : at + _MOST_POINTS]) for at in range(0, len(points), _MOST_POINTS))
    return found


def _together(points: list[Question]) -> Question:
    first = points[0]
    names = [each.words["tag"] for each in points]
    failures = [(failure.code, each.words["tag"]) for each in points for failure in each.failures]
    words = first.words | {"tags": ", ".join(names), "failures": wording.failures_text(failures)}
    subject = digest(sorted(each.id for each in points))[:24]
    if first.answer and first.answer.question.startswith(f"{SEVERAL}:"):
        subject = first.answer.question.partition(":")[2]
    lines = list(dict.fromkeys(line for each in points for line in each.lines))
    return replace(first, code=SEVERAL, subject=subject, words=words, tag=None, lines=lines, points=points)


def _points(coverage: Coverage) -> Iterator[Question]:
    failures = Failures(coverage)
    for item in coverage.items.values():
        yield from _about(coverage, failures, item)
    for gap in failures.gaps():
        place, code = coverage.items[gap.tag.key].places[0], gap.failure.code
        where = digest([coverage.cited.nodes[gap.node].key, gap.deviation])[:12]
        words = {
            "tag": place.tag,
            "deviation": gap.heading,
            "failure": wording.failures_text([(code, place.tag)]),
        }
        yield Question(
            *(
                "effect",
                f"{gap.tag.key}:{code}:{where}",
                "effect",
                [gap.node],
                words,
                gap.tag,
                place,
                gap.lines,
            ),
            failures=[gap.failure],
            family="effect",
        )
    # With no tag to go by, every tag would be on no drawing.
    for tag in coverage.not_on_drawing if coverage.items else ():
        lines, near = coverage.lines_with(tag), coverage.slips.get(tag.key, ())
        nodes, group = list(dict.fromkeys(each.node for each in lines)), "not_on_drawing"
        yield Question(group, tag.key[:100], group, nodes, {"tag": str(tag)}, tag, None, lines, near)


def _about(coverage: Coverage, failures: Failures, item: Item) -> Iterator[Question]:
    """A tag that its kind raises a question about is not asked about again for being in no row."""
    tag, place, kind = item.tag, item.places[0], coverage.kind_of(item.tag)
    uses, lines = coverage.uses(tag), coverage.lines_with(tag)
    near = () if uses else coverage.slips.get(tag.key, ())
    plain = Question(
        "", tag.key, "kind", coverage.nodes_of[tag.key], {"tag": place.tag}, tag, place, lines, near
    )
    named = _named_failures(coverage, failures, item)
    missing = (
        [] if named is None else [mode for mode in equipment.FAILURES.get(kind, ()) if mode not in named]
    )
    if kind in equipment.GUARDS and not any(use.column == "safeguards" for use in uses):
        yield replace(plain, code=f"{kind}_guards_nothing")
    elif missing:
        code = "_".join((kind, *missing))
        family = code if code in wording.TOGETHER and not near else ""
        yield replace(plain, code=code, failures=[*map(Failure, missing)], family=family)
    elif not uses:
        family = "instruments" if item.is_instrument else "fittings" if kind in equipment.MINOR else ""
        yield replace(plain, code="not_examined", group="not_examined", family="" if near else family)
    elif named is not None:
        for mode in (each for each in equipment.FURTHER.get(kind, ()) if each not in named):
            words = plain.words | {"failure": wording.failures_text([(mode, place.tag)])}
            further = replace(plain, code="further", subject=f"{tag.key}:{mode}", words=words, lines=())
            yield replace(further, group="further", failures=[Failure(mode)], family="further")


def _named_failures(coverage: Coverage, failures: Failures, item: Item) -> set[str] | None:
    """None for a controller, asked about through its valve, or a sensor that controls nothing."""
    tag, kind = item.tag, coverage.kind_of(item.tag)
    valves = failures.valves_of(tag)
    if (kind == "controller" and valves) or (kind == "sensor" and not valves):
        return None
    members = [tag, *failures.sensors_of(tag)] if kind == "controller" else [tag]
    recorded = [failure for each in members for _line, failure in failures.by_tag.get(each, ())]
    return {word for each in recorded for word in each.words}
