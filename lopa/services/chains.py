"""What a frequency already holds when it comes from a task, or through trees and rows."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from django.db.models import QuerySet

from hazop.methods import tags
from hazop.methods.decimals import product, quotient, total
from hazop.methods.layer_types import likely_layer_type
from hazop.models import Row, Study
from lopa.methods.credit import Layer
from lopa.methods.findings import Key
from lopa.methods.placement import place
from lopa.methods.scenario import Scenario, evaluate
from lopa.models import EventTree, FrequencyLink, HumanTask, LopaScenario
from lopa.services.layers import layer_of
from lopa.services.trees import current_frequency, outcome_frequency

_NOTHING = Scenario(None, {})


class Chains:
    """Loads, in a fixed number of queries, the rows that trees start from and what those follow.

    What lies upstream is told as a Scenario with only its cause and its `counted` layers.
    `load` gives the cases of scenarios, with nothing from upstream in them yet.
    """

    def __init__(self, study: Study, load: Callable[[QuerySet[LopaScenario]], list[Any]]) -> None:
        self.matrix, self.pattern = study.risk_matrix, study.tag_pattern
        self.trees = EventTree.objects.filter(study=study).select_related("task").in_bulk()
        starts = {tree.row_id for tree in self.trees.values()} - {None}
        self.rows = Row.objects.select_related("cause").prefetch_related("safeguards").in_bulk(starts)
        self.links = defaultdict(list)
        for link in FrequencyLink.objects.filter(row__in=starts).order_by("id"):
            self.links[link.row_id].append(link)
        self.cases = {case.record.row_id: case for case in load(LopaScenario.objects.filter(row__in=starts))}
        self._of_rows: dict[int, Scenario] = {}

    def inputs(self, case: Any) -> Scenario:
        if case.tree:
            return _joined(case.inputs, self._of_outcome(case.tree.id, case.record.outcome))
        return after_task(case.inputs, case.task, self.pattern)

    def _of_outcome(self, tree_id: int, outcome: str) -> Scenario:
        tree = self.trees[tree_id]
        found = self._of_row(tree.row_id) if tree.row_id else after_task(_NOTHING, tree.task, self.pattern)
        branches = []
        while outcome in tree.branches:
            branches.append(_named(outcome, tree.branches[outcome].get("name", ""), self.pattern))
            outcome = tree.branches[outcome].get("after", "")
        own = replace(_NOTHING, cause_tags=_tags(tree.name, self.pattern), counted=tuple(branches))
        return _joined(found, own)

    def _of_row(self, row_id: int) -> Scenario:
        if row_id not in self._of_rows:
            # A loop is refused, but only once the edit that closes it has been looked at.
            self._of_rows[row_id] = _NOTHING
            row = self.rows[row_id]
            found = replace(_NOTHING, cause_tags=_tags(row.cause.text, self.pattern))
            for link in self.links[row_id]:
                followed = (
                    self._of_outcome(link.tree_id, link.outcome) if link.tree_id else self._adopted(row)
                )
                found = _joined(found, followed)
            if not self.links[row_id]:
                found = replace(found, counted=self._cited(row))
            self._of_rows[row_id] = found
        return self._of_rows[row_id]

    def _cited(self, row: Row) -> tuple[Layer, ...]:
        """A current frequency that is typed is the team's estimate with the row's safeguards."""
        return tuple(layer_of(each, self.pattern) for each in sorted(row.safeguards.all(), key=str))

    def _adopted(self, row: Row) -> Scenario:
        inputs = self.inputs(self.cases[row.id])
        credited = (each.layer for each in evaluate(inputs).credits if each.credited)
        return replace(inputs, counted=(*inputs.counted, *credited))

    def records_above(self, tree_id: int) -> set[tuple[str, str]]:
        """The kind and key of each record that the tree's frequencies rest on."""
        tree = self.trees[tree_id]
        found = {("event_tree", tree.key)} | ({("human_task", tree.task.key)} if tree.task else set())
        if tree.row_id:
            found.add(("row", self.rows[tree.row_id].key))
        for link in self.links[tree.row_id] if tree.row_id else ():
            case = None if link.tree_id else self.cases[link.row_id]
            above = case.record.tree_id if case else link.tree_id
            found |= (case.rests_on() if case else set()) | (self.records_above(above) if above else set())
        return found

    def with_pfds(self, inputs: Scenario, tree_id: int | None, pfds: Mapping[Key, float]) -> Scenario:
        """With the initiating frequency that it would have if layers upstream had these PFDs."""
        if tree_id is None or inputs.initiating_frequency is None:
            return inputs
        return replace(
            inputs, initiating_frequency=product((inputs.initiating_frequency, self._rise(tree_id, pfds)))
        )

    def _rise(self, tree_id: int, pfds: Mapping[Key, float]) -> float:
        row = self.rows.get(self.trees[tree_id].row_id)
        frequency = current_frequency(row) if row else None
        if not row or not frequency:
            return 1
        if not self.links[row.id]:
            changed = ((pfds[e.key], e.pfd) for e in self._cited(row) if e.key in pfds and e.pfd)
            return product(max(quotient(new, old), 1) for new, old in changed)
        return quotient(total(self._followed(link, pfds) for link in self.links[row.id]), frequency)

    def _followed(self, link: FrequencyLink, pfds: Mapping[Key, float]) -> float:
        if link.tree_id:
            frequency = outcome_frequency(self.trees[link.tree_id], link.outcome)
            return product((frequency or 0, self._rise(link.tree_id, pfds)))
        case = self.cases[link.row_id]
        result = evaluate(self.with_pfds(self.inputs(case), case.record.tree_id, pfds), pfds=pfds)
        placement = place(self.matrix, case.severities, result)
        return placement.frequency if placement else result.mitigated_frequency or 0


def after_task(inputs: Scenario, task: HumanTask | None, pattern: str) -> Scenario:
    """A task such as answering an alarm is that layer failing."""
    if task is None:
        return inputs
    return replace(inputs, counted=(*inputs.counted, _named(task.key, task.name, pattern)))


def _named(key: str, name: str, pattern: str) -> Layer:
    named = tuple(tag.text for tag in tags.relied_on(name, pattern))
    return Layer(f"upstream {key}", None, likely_layer_type(name) or "other", named, name=name)


def _tags(text: str, pattern: str) -> tuple[str, ...]:
    return tuple(tag.text for tag in tags.find(text, pattern))


def _joined(inputs: Scenario, upstream: Scenario) -> Scenario:
    return replace(
        inputs,
        cause_tags=tuple(dict.fromkeys((*inputs.cause_tags, *upstream.cause_tags))),
        control_system_is_cause=inputs.control_system_is_cause or upstream.control_system_is_cause,
        counted=tuple({each.key: each for each in (*upstream.counted, *inputs.counted)}.values()),
    )
