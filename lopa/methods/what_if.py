"""A scenario before and after a change: recommendations carried out, or a layer bypassed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from lopa.methods.credit import CRITERIA, Layer
from lopa.methods.findings import Key, check_distinct
from lopa.methods.scenario import Result, Scenario, evaluate
from lopa.methods.verdict import judge, loses_target


@dataclass(frozen=True)
class Comparison:
    """The gap is `remaining_rrf` on each side."""

    before: Result
    after: Result

    @property
    def loses_target(self) -> bool:
        """Of the scenario alone. Those that share a function are compared by `verdict.judge_all`."""
        return loses_target(judge(self.before), judge(self.after))


def with_proposals(scenario: Scenario, proposals: Sequence[Layer]) -> Comparison:
    return Comparison(evaluate(scenario), evaluate(carried_out(scenario, proposals)))


def carried_out(scenario: Scenario, proposals: Sequence[Layer]) -> Scenario:
    """A proposal with the key of a layer, or of the function being sized, replaces it. Others are added.

    What is yet to be built is taken to meet the four criteria. Every other rule of credit applies.
    """
    check_distinct("proposals", [proposal.key for proposal in proposals])
    proposed = {proposal.key: replace(proposal, criteria=CRITERIA) for proposal in proposals}
    sif = proposed.pop(scenario.sif.key, scenario.sif) if scenario.sif else None
    layers = {layer.key: layer for layer in scenario.layers} | proposed
    return replace(scenario, layers=tuple(layers.values()), sif=sif)


def with_bypass(scenario: Scenario, key: Key) -> Comparison:
    """`key` names a layer or the function being sized."""
    return Comparison(evaluate(scenario), evaluate(scenario, bypassed=key))
