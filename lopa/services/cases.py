"""From stored scenarios to the calculation's inputs, in a fixed number of queries.

    for case in load_cases(study, LopaScenario.objects.filter(sif=safeguard)):
        result = evaluate(case.inputs)

A layer is known by its safeguard's key, and a factor by its own.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from typing import Any

from django.db.models import QuerySet

from hazop.methods import tags
from hazop.methods.layer_types import blames_the_control_system
from hazop.models import Recommendation, Row, Safeguard, Study
from lopa.methods.credit import BEST_PFD, NOT_LAYERS, Layer
from lopa.methods.findings import Finding, Key, finding
from lopa.methods.libraries import ROW_SOURCE, annual_frequency
from lopa.methods.placement import severities_of, tolerable_frequencies
from lopa.methods.scenario import Factor, Result, Scenario, time_at_risk
from lopa.models import EventTree, HumanTask, LopaFactor, LopaScenario
from lopa.services.chains import Chains, after_task
from lopa.services.layers import as_sized, justified, layer_of, on_the_drawings, proposed_layer
from lopa.services.reading import read_all
from lopa.services.trees import outcome_frequency

# Once it is carried out, a proposal belongs among the safeguards. Counting both would credit it twice.
CLOSED = ("done", "verified", "rejected")
_RESTRICTED = {*BEST_PFD, *NOT_LAYERS, "check_valve"}
_MOST_NAMED = 300


@dataclass(slots=True)
class Case:
    # With `row_key`, `row_ratings` and `cause_text`.
    record: Any
    inputs: Scenario
    severities: dict[str, str]
    factors: Sequence[LopaFactor]
    # By key: the layers and the function being sized.
    safeguards: dict[Any, Safeguard]
    recommendations: Sequence[Recommendation]
    task: HumanTask | None
    tree: EventTree | None
    pattern: str
    chains: Chains | None = None

    def proposals(self) -> list[Layer]:
        """Two proposals for one safeguard are alternatives, and the weaker is taken."""
        ordered = sorted(self.recommendations, key=lambda each: each.proposed_pfd or 0)
        return list({layer.key: layer for layer in map(self.proposal, ordered)}.values())

    def proposal(self, recommendation: Recommendation) -> Layer:
        layer = proposed_layer(recommendation, self.pattern)
        sized = self.inputs.sif and self.inputs.sif.key == layer.key
        return justified(as_sized(layer) if sized else layer, self.record)

    def with_pfds(self, pfds: Mapping[Key, float]) -> Scenario:
        return self.chains.with_pfds(self.inputs, self.record.tree_id, pfds) if self.chains else self.inputs

    def rests_on(self) -> set[tuple[str, str]]:
        """The kind and key of each record that gives it a figure."""
        found = {("lopa_scenario", self.record.key), ("row", self.record.row_key)}
        found |= {("lopa_factor", each.key) for each in self.factors}
        found |= {("safeguard", key) for key in self.safeguards}
        if self.task:
            found.add(("human_task", self.task.key))
        return found | self.chains.records_above(self.tree.id) if self.chains and self.tree else found


def load_cases(study: Study, scenarios: QuerySet[LopaScenario]) -> list[Case]:
    """In the order of `scenarios`, which must be of this study."""
    cases = _load(study, scenarios)
    chains = Chains(study, partial(_load, study)) if any(case.tree for case in cases) else None
    for case in cases:
        case.inputs = chains.inputs(case) if chains else after_task(case.inputs, case.task, case.pattern)
        case.chains = chains
    return cases


def _load(study: Study, scenarios: QuerySet[LopaScenario]) -> list[Case]:
    records: list[Any] = read_all(
        scenarios, row_key="row__key", row_ratings="row__ratings", cause_text="row__cause__text"
    )
    pattern = study.tag_pattern
    if not records:
        return []
    ids = [each.id for each in records]
    # Past a few hundred, reading those of the whole study is quicker than naming each.
    mine = {"study": study} if len(ids) > _MOST_NAMED else {"id__in": ids}
    factor_records = read_all(LopaFactor.objects.filter(**_under("scenario", mine)).order_by("position"))
    factors = _grouped((each.scenario_id, each) for each in factor_records)
    claims = LopaScenario.layers.through.objects.filter(**_under("lopascenario", mine)).order_by("id")
    claimed = _grouped(claims.values_list("lopascenario", "safeguard"))
    cited = {each for some in claimed.values() for each in some} | {each.sif_id for each in records}
    named = {} if len(cited) > _MOST_NAMED else {"id__in": cited - {None}}
    safeguards = {each.id: each for each in read_all(Safeguard.objects.filter(study=study, **named))}
    layers = {
        number: on_the_drawings(layer_of(safeguard, pattern), study)
        for number, safeguard in safeguards.items()
        if number in cited
    }
    proposals = _proposals(mine)
    tasks = HumanTask.objects.in_bulk({each.task_id for each in records} - {None})
    trees = EventTree.objects.in_bulk({each.tree_id for each in records} - {None})

    # Many scenarios claim the same layers.
    @cache
    def claim(layer_ids: tuple[int, ...], sif_id: int | None) -> tuple[Any, ...]:
        used = {safeguards[each].key: safeguards[each] for each in (*layer_ids, sif_id) if each}
        return tuple(layers[each] for each in layer_ids), as_sized(layers[sif_id]) if sif_id else None, used

    matrix, cases = study.risk_matrix, []
    for record in records:
        severities, own = severities_of(matrix, record.row_ratings), factors.get(record.id, ())
        task, tree = tasks.get(record.task_id), trees.get(record.tree_id)
        its_layers, sif, used = claim(tuple(claimed.get(record.id, ())), record.sif_id)
        if record.justifications:
            its_layers, sif = (
                tuple(justified(each, record) for each in its_layers),
                sif and justified(sif, record),
            )
        enabling: list[Factor] = []
        modifiers: list[Factor] = []
        for each in own:
            (enabling if each.role == "enabling" else modifiers).append(_factor(each))
        inputs = Scenario(
            _initiating_frequency(record, task, tree),
            tolerable_frequencies(matrix, severities),
            tuple(enabling),
            tuple(modifiers),
            its_layers,
            sif,
            _cause_tags(record.cause_text, record.cause_tags, pattern),
            record.control_system_is_cause
            or record.initiating_event.get("control_system", False)
            or blames_the_control_system(record.cause_text),
        )
        cases.append(
            Case(record, inputs, severities, own, used, proposals.get(record.row_id, ()), task, tree, pattern)
        )
    return cases


@lru_cache(maxsize=16_384)
def _cause_tags(text: str, others: str, pattern: str) -> tuple[str, ...]:
    return tuple(tag.text for tag in (*tags.find(text, pattern), *tags.listed(others, pattern)))


def split_tags(text: str) -> list[str]:
    return [tag.text for tag in tags.listed(text)]


def doubts(case: Case, result: Result) -> list[Finding]:
    """Figures with no source, and layers that are held to the rules of a type that the team has not set."""
    record, found = case.record, []
    event = record.initiating_event
    unsourced = record.initiating_frequency is not None or (event and not event["source"])
    if unsourced and (not record.initiating_justification or record.justified_for is not None):
        found.append(finding("unjustified", "initiating_frequency"))
    found += [
        finding("unjustified", "factors", key=f.key, name=f.name)
        for f in case.factors
        if not f.justification or f.justified_for is not None
    ]
    for credit in (*result.credits, result.sif_credit):
        if credit is None:
            continue
        layer = credit.layer
        if credit.credited and credit.pfd is not None and not layer.source:
            found.append(finding("unjustified", "layers", key=layer.key, name=layer.name))
        if layer.kind in _RESTRICTED and layer.kind != case.safeguards[layer.key].layer_type:
            found.append(finding("type_unset", "layers", key=layer.key, name=layer.name, kind=layer.kind))
    return found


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


def _under(path: str, filters: Mapping[str, Any]) -> dict[str, Any]:
    return {f"{path}__{name}": value for name, value in filters.items()}


def _proposals(scenarios: Mapping[str, Any]) -> dict[int, list[Recommendation]]:
    """By row."""
    links = Row.recommendations.through.objects.filter(
        **_under("row__lopa_scenario", scenarios), recommendation__proposed_pfd__isnull=False
    ).exclude(recommendation__status__in=CLOSED)
    links = links.select_related("recommendation__proposed_for").order_by("recommendation__number")
    return _grouped((link.row_id, link.recommendation) for link in links)


def _grouped(pairs: Iterable[tuple[int, Any]]) -> dict[int, list[Any]]:
    groups = defaultdict(list)
    for owner, item in pairs:
        groups[owner].append(item)
    return groups
