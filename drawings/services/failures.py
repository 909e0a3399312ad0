"""The failures that a study's causes record for each tag, and the deviations that lack them."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from drawings.methods.effects import Failure, Recorded, failures_of, lacking
from drawings.methods.equipment import loop_of
from drawings.methods.likeness import usual_deviations
from drawings.services.citing import Line
from drawings.services.coverage import Coverage
from hazop.methods.tags import Tag

_MOST_LINES = 8


class Gap(NamedTuple):
    node: int
    # In the team's words, and as one of `usual_deviations`.
    heading: str
    deviation: str
    tag: Tag
    failure: Failure
    # Where the study has the like of it.
    lines: list[Line]


class Failures:
    def __init__(self, coverage: Coverage) -> None:
        self._coverage = coverage
        self._loops: dict[tuple[str, ...], list[Tag]] = defaultdict(list)
        for item in coverage.items.values():
            if item.is_instrument:
                self._loops[*loop_of(item.tag), coverage.kind_of(item.tag)].append(item.tag)

    def valves_of(self, tag: Tag) -> list[Tag]:
        """The control valves that have an instrument's number."""
        return self._loops.get((*loop_of(tag), "control_valve"), []) if tag.is_instrument else []

    def sensors_of(self, tag: Tag) -> list[Tag]:
        return [each for kind in ("sensor", "") for each in self._loops.get((*loop_of(tag), kind), ())]

    @cached_property
    def by_tag(self) -> dict[Tag, dict[tuple[Line, Failure], None]]:
        """A cause such as "LIC-1 opens the valve" says how the loop's one valve fails."""
        coverage, found = self._coverage, defaultdict[Tag, dict[tuple[Line, Failure], None]](dict)
        for item in coverage.items.values():
            tag, kind = item.tag, coverage.kind_of(item.tag)
            valves = self.valves_of(tag) if kind in ("controller", "sensor", "") else []
            for use in coverage.uses(tag):
                if use.column == "cause":
                    as_kind = kind or ("sensor" if valves else "")
                    for failure in failures_of(as_kind, tag, use.text, coverage.study.tag_pattern):
                        is_the_valves = len(valves) == 1 and failure.mode in ("open", "closed")
                        found[valves[0] if is_the_valves else tag][use.line, failure] = None
        return dict(found)

    def gaps(self) -> Iterator[Gap]:
        coverage, repeats = self._coverage, self._repeats_causes()
        headings = {node: _headings(texts) for node, texts in coverage.cited.deviations.items()}
        for tag, records in self.by_tag.items():
            by_node: dict[int, list[tuple[Line, Failure]]] = defaultdict(list)
            by_mode: dict[str, list[Line]] = defaultdict(list)
            for line, failure in records:
                by_node[line.node].append((line, failure))
                by_mode[failure.mode].append(line)
            own, anywhere = coverage.nodes_of[tag.key], {failure for _line, failure in records}
            for node in dict.fromkeys((*own, *by_node)):
                has = {failure for _line, failure in by_node[node]}
                known = (anywhere if node in own else has) - (set() if repeats else has)
                here = [Recorded(d, f) for line, f in by_node[node] for d in usual_deviations(line.deviation)]
                here += self._rest_of_its_loop(tag, node)
                for each in lacking(coverage.kind_of(tag), tag, here, known, headings.get(node, {})):
                    heading, lines = headings[node][each.deviation], by_mode[each.failure.mode][:_MOST_LINES]
                    yield Gap(node, heading, each.deviation, tag, each.failure, lines)

    def _rest_of_its_loop(self, tag: Tag, node: int) -> list[Recorded]:
        """Where another part of the loop fails, to the same effect."""
        found = self._loop_failures.get((node, *loop_of(tag)), ()) if tag.is_instrument else ()
        return [Recorded(deviation, Failure("fails")) for other, deviation in found if other != tag]

    @cached_property
    def _loop_failures(self) -> dict[tuple[int | str, ...], set[tuple[Tag, str]]]:
        found: dict[tuple[int | str, ...], set[tuple[Tag, str]]] = defaultdict(set)
        for tag, records in self.by_tag.items():
            if self._coverage.kind_of(tag) in ("control_valve", "controller", "sensor"):
                for line, _failure in records:
                    found[line.node, *loop_of(tag)] |= {
                        (tag, each) for each in usual_deviations(line.deviation)
                    }
        return found

    def _repeats_causes(self) -> bool:
        """Some teams record a cause once in a node, and others under each deviation that it leads to."""
        headings = defaultdict(set)
        for tag, records in self.by_tag.items():
            for line, failure in records:
                if failure.mode != "fails":
                    headings[tag, failure, line.node].add(line.deviation)
        return any(len(each) > 1 for each in headings.values())


def _headings(texts: list[str]) -> dict[str, str]:
    return {each: text for text in reversed(texts) for each in usual_deviations(text)}
