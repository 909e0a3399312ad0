"""The questions that a study's drawings raise. They are for the team: nothing is filled in."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from drawings.methods import equipment
from drawings.models import CoverageAnswer, DrawingTag
from drawings.services.citing import Line, Use
from drawings.services.coverage import Coverage, Item
from drawings.services.wording import QUESTIONS
from hazop.methods.tags import Tag


@dataclass
class Question:
    # A key of `wording.QUESTIONS`.
    code: str
    # What tells it from the others of its group. It stays the same while rows move.
    subject: str
    # `kind`, `not_examined`, `not_on_drawing`, `precedent` or `rating`.
    group: str
    nodes: Sequence[int]
    words: dict[str, Any]
    tag: Tag | None = None
    place: DrawingTag | None = None
    uses: Sequence[Use] = ()
    near: Sequence[Tag] = ()
    # Of a precedent: {study, study_title, kind, id, number, text}.
    sources: list[dict[str, Any]] = field(default_factory=list)
    line: Line | None = None

    @property
    def id(self) -> str:
        return f"{self.code}:{self.subject}"

    @property
    def text(self) -> str:
        return str(QUESTIONS[self.code]) % self.words


def answers_of(coverage: Coverage) -> dict[str, CoverageAnswer]:
    return {
        each.question: each for each in CoverageAnswer.objects.filter(study=coverage.study).order_by("id")
    }


def questions_of(coverage: Coverage) -> Iterator[Question]:
    """A tag that its kind raises a question about is not asked about again for being in no row."""
    loops = defaultdict(list)
    for item in coverage.items.values():
        if item.tag.is_instrument:
            loops[equipment.loop_of(item.tag)].append(item)
    for key, item in coverage.items.items():
        code = _from_its_kind(coverage, item, loops.get(equipment.loop_of(item.tag), []))
        uses = coverage.uses(item.tag)
        if code or not uses:
            nodes, words = coverage.nodes_of[key], {"tag": item.places[0].tag}
            group, near = "kind" if code else "not_examined", () if uses else coverage.slips.get(key, ())
            yield Question(code or group, key, group, nodes, words, item.tag, item.places[0], uses, near)
    # With no tag to go by, every tag would be on no drawing.
    for tag in coverage.not_on_drawing if coverage.items else ():
        uses, near = coverage.uses(tag), coverage.slips.get(tag.key, ())
        nodes = list(dict.fromkeys(use.line.node for use in uses))
        yield Question(
            "not_on_drawing", tag.key[:100], "not_on_drawing", nodes, {"tag": str(tag)}, tag, None, uses, near
        )


def _from_its_kind(coverage: Coverage, item: Item, loop: list[Item]) -> str:
    uses = coverage.uses(item.tag)
    if item.kind in equipment.GUARDS and not any(use.column == "safeguards" for use in uses):
        return f"{item.kind}_guards_nothing"
    valves = [each for each in loop if each.kind == "control_valve"]
    # A loop is asked about through its valve. A sensor that controls nothing starts nothing.
    if (item.kind == "controller" and valves) or (item.kind == "sensor" and not valves):
        return ""
    # "LIC-101 opens the valve" says how the loop's one valve fails.
    with_loop = item.kind == "controller" or valves == [item]
    members = [item, *(each for each in loop if with_loop and each.kind in ("controller", "sensor", ""))]
    causes = (use.text for each in members for use in coverage.uses(each.tag) if use.column == "cause")
    named = {mode for text in causes for mode in equipment.failures_in(text)}
    for modes in (equipment.FAILURES, equipment.FURTHER) if uses else (equipment.FAILURES,):
        if missing := [mode for mode in modes.get(item.kind, ()) if mode not in named]:
            return "_".join((item.kind, *missing))
    return ""
