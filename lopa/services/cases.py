"""From stored scenarios to the calculation's inputs, in a fixed number of queries.

    for case in load_cases(study, LopaScenario.objects.filter(sif=safeguard)):
        result = evaluate(case.inputs)

A layer is known by its safeguard's key, and a factor by its own.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.db.models import F, QuerySet

from hazop.methods.layer_types import likely_layer_type
from hazop.methods.matrix import Matrix
from hazop.methods.text import equipment_tags
from hazop.models import Recommendation, Row, Safeguard, Study
from lopa.methods.credit import BEST_PFD, NOT_LAYERS, Layer, instruments_in
from lopa.methods.findings import Finding, finding
from lopa.methods.libraries import ROW_SOURCE, annual_frequency
from lopa.methods.placement import place, severities_of, tolerable_frequencies
from lopa.methods.scenario import Factor, Result, Scenario, evaluate, time_at_risk
from lopa.methods.summary import Summary, summarise
from lopa.methods.what_if import with_proposals
from lopa.models import EventTree, HumanTask, LopaFactor, LopaScenario
from lopa.services.trees import outcome_frequency

# Once it is carried out, a proposal belongs among the safeguards. Counting both would credit it twice.
CLOSED = ("done", "verified", "rejected")
_RESTRICTED = {*BEST_PFD, *NOT_LAYERS, "check_valve"}
_SEPARATORS = re.compile(r"[,;\n]")


@dataclass(slots=True)
class Case:
    record: LopaScenario
    inputs: Scenario
    severities: dict[str, str]
    factors: Sequence[LopaFactor]
    # By key: the layers and the function being sized.
    safeguards: dict[Any, Safeguard]
    recommendations: Sequence[Recommendation]
    task: HumanTask | None
    tree: EventTree | None

    def proposals(self) -> list[Layer]:
        """Two proposals for one safeguard are alternatives, and the weaker is taken."""
        ordered = sorted(self.recommendations, key=lambda each: each.proposed_pfd or 0)
        return list({layer.key: layer for layer in map(self.proposal, ordered)}.values())

    def proposal(self, recommendation: Recommendation) -> Layer:
        improved = recommendation.proposed_for
        layer = layer_of(improved) if improved else Layer(recommendation.key, None, name=recommendation.text)
        layer = replace(
            layer, pfd=recommendation.proposed_pfd, kind=recommendation.proposed_type or layer.kind
        )
        return _justified(layer, self.record)


def load_cases(study: Study, scenarios: QuerySet[LopaScenario]) -> list[Case]:
    """In the order of `scenarios`, which must be of this study."""
    records = list(scenarios.annotate(row_ratings=F("row__ratings"), cause_text=F("row__cause__text")))
    if not records:
        return []
    ids = scenarios.order_by().values("id") if len(records) > 500 else [each.id for each in records]
    factors = _grouped(
        (each.scenario_id, each) for each in LopaFactor.objects.filter(scenario__in=ids).order_by("position")
    )
    claims = LopaScenario.layers.through.objects.filter(lopascenario__in=ids).order_by("id")
    claimed = _grouped(claims.values_list("lopascenario", "safeguard"))
    cited = {each for some in claimed.values() for each in some} | {each.sif_id for each in records}
    safeguards = Safeguard.objects.in_bulk(cited - {None})
    layers = {number: layer_of(safeguard) for number, safeguard in safeguards.items()}
    proposals = _proposals(ids)
    tasks = HumanTask.objects.in_bulk({each.task_id for each in records} - {None})
    trees = EventTree.objects.in_bulk({each.tree_id for each in records} - {None})

    matrix, cases = study.risk_matrix, []
    for record in records:
        severities = severities_of(matrix, record.row_ratings)
        own, layer_ids = factors.get(record.id, ()), claimed.get(record.id, ())
        task, tree = tasks.get(record.task_id), trees.get(record.tree_id)
        inputs = Scenario(
            _initiating_frequency(record, task, tree),
            tolerable_frequencies(matrix, severities),
            tuple(_factor(each) for each in own if each.role == "enabling"),
            tuple(_factor(each) for each in own if each.role != "enabling"),
            tuple(_justified(layers[each], record) for each in layer_ids),
            _justified(layers[record.sif_id], record) if record.sif_id else None,
            (*equipment_tags(record.cause_text), *split_tags(record.cause_tags)),
            record.control_system_is_cause or record.initiating_event.get("control_system", False),
        )
        used = {safeguards[each].key: safeguards[each] for each in (*layer_ids, record.sif_id) if each}
        cases.append(
            Case(record, inputs, severities, own, used, proposals.get(record.row_id, ()), task, tree)
        )
    return cases


def layer_of(safeguard: Safeguard) -> Layer:
    """Until the team says what it relies on, it is taken to rely on the instruments that its text names."""
    relied_on = [safeguard.equipment] if safeguard.equipment else instruments_in(safeguard.text)
    texts = (safeguard.tag, *relied_on, *safeguard.design_tags)
    tags = tuple(dict.fromkeys(tag for text in texts for tag in split_tags(text)))
    kind = safeguard.layer_type or "other"
    return Layer(safeguard.key, safeguard.pfd, kind, tags, tuple(safeguard.criteria), name=safeguard.text)


def split_tags(text: str) -> list[str]:
    """Both "LT 101, LV 101" and "LT-101 and LV-101" name two."""
    if not text:
        return []
    parts = filter(None, map(str.strip, _SEPARATORS.split(text)))
    return [tag for part in parts for tag in equipment_tags(part.upper()) or (part,)]


def from_library(safeguard: Safeguard) -> bool:
    """Whether the PFD is still that of a library entry which has a source."""
    reference = safeguard.pfd_reference
    return bool(reference.get("source")) and safeguard.pfd is not None and reference["pfd"] == safeguard.pfd


def doubts(case: Case, result: Result) -> list[Finding]:
    """Figures with no source, and credited layers that may be of a type with rules of its own."""
    record, found = case.record, []
    event = record.initiating_event
    unsourced = record.initiating_frequency is not None or (event and not event["source"])
    if unsourced and not record.initiating_justification:
        found.append(finding("unjustified", "initiating_frequency"))
    found += [
        finding("unjustified", "factors", key=f.key, name=f.name) for f in case.factors if not f.justification
    ]
    for credit in (*result.credits, result.sif_credit):
        if credit and credit.credited and credit.pfd is not None:
            safeguard = case.safeguards[credit.layer.key]
            if not (safeguard.pfd_justification or safeguard.pfd_linked or from_library(safeguard)):
                found.append(finding("unjustified", "layers", key=safeguard.key, name=safeguard.text))
            if not safeguard.layer_type and (likely := likely_layer_type(safeguard.text)) in _RESTRICTED:
                found.append(
                    finding("type_unset", "layers", key=safeguard.key, name=safeguard.text, kind=likely)
                )
    return found


def scenario_result(matrix: Matrix, case: Case) -> Summary:
    result = evaluate(case.inputs)
    summary = summarise(result)
    summary["warnings"] += dict.fromkeys(each.code for each in doubts(case, result))
    if placement := place(matrix, case.severities, result):
        summary["placement"] = dict(vars(placement))
    if case.recommendations:
        after = with_proposals(case.inputs, case.proposals()).after
        summary["proposed"] = {"remaining_rrf": after.remaining_rrf, "meets_target": after.meets_target}
    return summary


def current_event(record: Any) -> dict[str, Any]:
    """A library's rate is a copy, but the row's own frequency is followed. `record` is that of a case."""
    event: dict[str, Any] = record.initiating_event
    if event.get("source") != ROW_SOURCE:
        return event
    return event | {"rate": record.row_ratings.get("before", {}).get("frequency")}


def _initiating_frequency(record: LopaScenario, task: HumanTask | None, tree: EventTree | None) -> Any:
    if task:
        return task.result.get("frequency")
    if tree:
        return outcome_frequency(tree, record.outcome)
    if event := current_event(record):
        return annual_frequency(event.get("rate"), event.get("unit", "year"), record.exposure)
    return record.initiating_frequency


def _factor(factor: LopaFactor) -> Factor:
    probability = factor.probability if factor.hours_a_year is None else time_at_risk(factor.hours_a_year)
    return Factor(probability, factor.name, factor.justification, tuple(factor.categories), factor.key)


def _justified(layer: Layer, record: LopaScenario) -> Layer:
    text = record.justifications.get(layer.key)
    return replace(layer, justification=text) if text else layer


def _proposals(scenario_ids: Any) -> dict[int, list[Recommendation]]:
    """By row."""
    links = Row.recommendations.through.objects.filter(
        row__lopa_scenario__in=scenario_ids, recommendation__proposed_pfd__isnull=False
    ).exclude(recommendation__status__in=CLOSED)
    links = links.select_related("recommendation__proposed_for").order_by("recommendation__number")
    return _grouped((link.row_id, link.recommendation) for link in links)


def _grouped(pairs: Iterable[tuple[int, Any]]) -> dict[int, list[Any]]:
    groups = defaultdict(list)
    for owner, item in pairs:
        groups[owner].append(item)
    return groups
