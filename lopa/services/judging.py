"""The verdicts of stored scenarios: as they stand, with their proposals, or with other PFDs.

for each in impact(study, {safeguard.key: 1.0}):
    print(each.case.record.row_id, each.verdict, each.verdict_without, each.frequency_without)
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Q, QuerySet

from hazop.methods.decimals import product
from hazop.models import Study
from lopa.methods.placement import place
from lopa.methods.scenario import Result, evaluate
from lopa.methods.summary import Summary, summarise
from lopa.methods.verdict import Verdict, judge_all, loses_target
from lopa.methods.what_if import carried_out
from lopa.models import LopaScenario
from lopa.services.cases import Case, doubts, load_cases
from lopa.services.layers import stored_grounds
from lopa.services.twins import twin_keys, twins_among
from lopa.services.waiting import refused_inputs


def with_sharers(study: Study, scenarios: QuerySet[LopaScenario]) -> QuerySet[LopaScenario]:
    """These, and all that size a function that one of these sizes: they are judged together.

    Twins are rare, so all of the study's come too.
    """
    chosen = scenarios.order_by()
    wanted = Q(pk__in=chosen.values("id")) | Q(sif__in=chosen.values("sif"))
    if twins := twin_keys(study):
        wanted |= Q(study=study, sif__key__in=twins)
    return LopaScenario.objects.filter(wanted)


def refused_in(case: Case, refused: Sequence[Mapping[str, Any]]) -> list[Mapping[str, Any]]:
    """Those of the study's refused inputs that the scenario rests on."""
    records = case.rests_on()
    # A row's current frequency matters only where a tree starts from it.
    own = ("row", case.record.row_key)
    return [
        each
        for each in refused
        if (each["kind"], each["key"]) in records
        and ((each["kind"], each["key"]) != own or each["path"][1:3] != ["current", "frequency"])
    ]


class Judged:
    """`cases` must come from `with_sharers`. Results and verdicts are by a case's position."""

    def __init__(self, study: Study, cases: Sequence[Case]) -> None:
        self.study, self.cases = study, cases
        sized = [case.safeguards[case.inputs.sif.key] for case in cases if case.inputs.sif]
        functions = {each.key: (each.key, each.tag, each.text) for each in sized}
        self.twins = twins_among(functions.values(), study.tag_pattern)
        self.rule = _rule(study) if self.twins or len(functions) < len(sized) else "summed"
        refused = refused_inputs(study) if cases else []
        self.waiting = {at for at, case in enumerate(cases) if refused and refused_in(case, refused)}
        self._refused_proposals = {each["key"] for each in refused if each["kind"] == "recommendation"}
        self.results = {at: evaluate(case.inputs) for at, case in enumerate(cases)}
        self.verdicts = judge_all(self.results, self.rule, self.waiting, twins=self.twins)

    def supposing(self, results: Mapping[int, Result], waiting: Iterable[int] = ()) -> dict[int, Verdict]:
        return judge_all(
            self.results | dict(results), self.rule, self.waiting.union(waiting), self.verdicts, self.twins
        )

    def without(self, pfds: Mapping[Any, float]) -> "list[Impact]":
        """Every case, were these the PFDs of the safeguards with these keys."""
        results = {
            at: evaluate(case.with_pfds(pfds), pfds=pfds)
            for at, case in enumerate(self.cases)
            if case.tree or not pfds.keys().isdisjoint(case.safeguards)
        }
        verdicts = self.supposing(results)
        return [
            Impact(case, self.results[at], results.get(at, self.results[at]), self.verdicts[at], verdicts[at])
            for at, case in enumerate(self.cases)
        ]

    def summaries(self) -> Iterator[Summary]:
        """With proposals, every open one of the scenarios that share a function is carried out."""
        proposed = {
            at: evaluate(carried_out(case.inputs, case.proposals()))
            for at, case in enumerate(self.cases)
            if case.recommendations
        }
        unsure = (
            at
            for at in proposed
            if any(e.key in self._refused_proposals for e in self.cases[at].recommendations)
        )
        afterwards = self.supposing(proposed, unsure) if proposed else {}
        matrix = self.study.risk_matrix
        for at, case in enumerate(self.cases):
            result = self.results[at]
            summary = summarise(result, self.verdicts[at])
            summary["warnings"] += dict.fromkeys(each.code for each in doubts(case, result))
            if placement := place(matrix, case.severities, result):
                summary["placement"] = dict(vars(placement))
            if at in proposed:
                summary["proposed"] = {"remaining_rrf": proposed[at].remaining_rrf} | afterwards[at].stored()
            yield summary

    def grounds(self, at: int) -> dict[str, Any]:
        """What each justification rests on. A new one rests on its layer as it stands."""
        record, result = self.cases[at].record, self.results[at]
        texts = record.justifications
        kept = {key: each for key, each in record.justified.items() if key in texts}
        for credit in (*result.credits, result.sif_credit) if texts else ():
            if credit and credit.grounds and credit.layer.grounds is None:
                kept[credit.layer.key] = stored_grounds(credit.layer.justification, credit.grounds)
        return kept


def _rule(study: Any) -> str:
    """The study chooses it on SIL's calibration page, an app that builds on this one."""
    return study.silcalibration_set.values_list("lopa_rule", flat=True).first() or "summed"


@dataclass(frozen=True)
class Impact:
    """A scenario as it stands, and without what was taken out of service."""

    case: Case
    result: Result
    result_without: Result
    verdict: Verdict
    verdict_without: Verdict

    @property
    def frequency(self) -> float | None:
        return _with_function(self.result)

    @property
    def frequency_without(self) -> float | None:
        return _with_function(self.result_without)

    @property
    def loses_target(self) -> bool:
        return loses_target(self.verdict, self.verdict_without)

    @property
    def is_affected(self) -> bool:
        return self.verdict != self.verdict_without or self.frequency != self.frequency_without


def _with_function(result: Result) -> float | None:
    frequency, function = result.mitigated_frequency, result.sif_credit
    if frequency is None or function is None or function.pfd is None:
        return frequency
    return product((frequency, function.pfd))


def impact(study: Study, pfds: Mapping[Any, float]) -> list[Impact]:
    """Every scenario that the safeguards with these keys bear on, were these their PFDs. It stores nothing.

    That is each one that claims or sizes them, shares its function with one that does, or lies downstream.
    """
    scenarios = LopaScenario.objects.filter(study=study)
    using = Q(layers__key__in=list(pfds)) | Q(sif__key__in=list(pfds)) | Q(tree__row__isnull=False)
    chosen = with_sharers(study, scenarios.filter(using)).select_related("row__cause__deviation__node")
    judged = Judged(study, load_cases(study, chosen.order_by(*LopaScenario.WORKSHEET_ORDER)))
    found = judged.without(pfds)
    return [each for each in found if each.is_affected or not pfds.keys().isdisjoint(each.case.safeguards)]
