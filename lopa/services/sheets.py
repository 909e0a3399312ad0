"""A scenario's arithmetic, sources and findings in the active language: for pages, reports and checks.

for sheet in lopa_sheets(study):
    print(sheet.number, sheet.arithmetic, sheet.sil, [note.text for note in sheet.notes])
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from hazop.methods.matrix import Matrix
from hazop.models import Safeguard, Study
from hazop.services.wording import in_language as matrix_word
from lopa.methods.credit import Credit, is_overridden
from lopa.methods.findings import Finding, finding
from lopa.methods.libraries import EXPOSURES, UNITS
from lopa.methods.placement import place
from lopa.methods.scenario import CategoryResult, Result, evaluate
from lopa.methods.what_if import carried_out
from lopa.models import LopaScenario
from lopa.services import wording
from lopa.services.cases import Case, doubts, load_cases
from lopa.services.layers import from_library
from lopa.services.libraries import in_language
from lopa.services.refusals import figure
from lopa.services.trees import outcome_name
from lopa.services.verdicts import Worded, worded


@dataclass(frozen=True)
class Note:
    """`level` is `missing`, `broken` (a rule of credit), `justified` (one overridden) or `warning`."""

    level: str
    code: str
    text: str
    # The safeguard that a rule of credit is about.
    layer: str = ""


@dataclass(frozen=True)
class Line:
    """One figure. `kind` is `initiating`, `enabling`, `modifier`, `layer`, `sif` or `proposal`."""

    kind: str
    key: str
    label: str
    name: str
    # As it enters the product: "1" for a layer whose credit is withheld.
    value: str
    source: str
    # What remains a year after it, in the governing category. Empty where it does not enter that product.
    frequency: str = ""
    credited: bool = True
    applies_to: str = ""
    notes: tuple[Note, ...] = ()
    justification: str = ""


@dataclass(frozen=True)
class CategoryLine:
    name: str
    severity: str
    arithmetic: str
    mitigated_frequency: str
    tolerable_frequency: str
    rrf: str
    sil: str
    governs: bool


@dataclass(frozen=True)
class Sheet:
    """Everything is text, but for `case` and `result`, which hold the records and the numbers."""

    case: Case
    result: Result
    number: str
    node: str
    deviation: str
    cause: str
    consequence: str
    lines: list[Line]
    categories: list[CategoryLine]
    # Such as "0.1 × 0.3 × 0.01 = 3e-4", for the governing category.
    arithmetic: str
    mitigated_frequency: str
    tolerable_frequency: str
    rrf: str
    sil: str
    # These are the stored verdict, which takes in the scenarios that share its function.
    verdict: str
    reason: str
    # Where the mitigated frequency falls on the matrix, and the class there.
    placement: str
    risk_class: Any
    proposals: list[Line]
    verdict_after: str
    meets_target_after: bool | None
    # Every finding, the rules of credit included.
    notes: list[Note]

    @property
    def worded(self) -> Worded:
        return worded(self.case.record.result)

    @property
    def worded_after(self) -> Worded | None:
        proposed = self.case.record.result.get("proposed")
        return worded(proposed) if proposed else None


def lopa_sheets(study: Study, scenarios: QuerySet[LopaScenario] | None = None) -> list[Sheet]:
    """In worksheet order, in a fixed number of queries. By default, the whole study."""
    chosen = (LopaScenario.objects.all() if scenarios is None else scenarios).filter(study=study)
    chosen = chosen.select_related("row__cause__deviation__node").order_by(*LopaScenario.WORKSHEET_ORDER)
    return [_Wording(study.risk_matrix, case).sheet() for case in load_cases(study, chosen)]


def pfd_source(safeguard: Safeguard) -> str:
    if safeguard.pfd_linked:
        return _("Linked to the verification of the safety function")
    if from_library(safeguard):
        parts = (in_language(safeguard.pfd_reference.get(part, "")) for part in ("name", "source"))
        return ": ".join(filter(None, parts))
    return _justification(safeguard.pfd_justification, safeguard)


def _justification(text: str, record: Any) -> str:
    if not text or record.justified_for is None:
        return text
    return _("Lapsed, as it was written for %(figure)s: %(text)s") % {
        "figure": figure(record.justified_for),
        "text": text,
    }


def initiating_source(case: Case) -> str:
    record = case.record
    if task := case.task:
        return _("SPAR-H, %(profile)s: “%(task)s”, %(probability)s × %(count)s opportunities a year") % {
            "profile": task.get_profile_display(),
            "task": task.name,
            "probability": figure(task.result.get("probability")),
            "count": figure(task.opportunities_per_year),
        }
    if case.tree:
        return _("Event tree: %s") % outcome_name(case.tree, record.outcome)
    if event := record.initiating_event:
        rate = f"{figure(event['rate'])} {_(UNITS[event['unit']])}"
        if event["unit"] in EXPOSURES:
            rate += f" × {figure(record.exposure)} ({_(EXPOSURES[event['unit']]).lower()})"
        source = in_language(event["source"]) or _justification(record.initiating_justification, record)
        return ". ".join(filter(None, (in_language(event["name"]), rate, source)))
    return _justification(record.initiating_justification, record)


class _Wording:
    def __init__(self, matrix: Matrix, case: Case) -> None:
        self.matrix, self.case = matrix, case
        self.result = evaluate(case.inputs)
        self.names = wording.category_names(matrix) | {
            key: each.text for key, each in case.safeguards.items()
        }
        self.names |= {each.key: each.text for each in case.recommendations}
        self.names |= {each.key: each.name for each in case.inputs.counted}
        self.shown = shown_category(self.result)
        self.remaining = {step.key: figure(step.frequency) for step in self.shown.steps}

    def sheet(self) -> Sheet:
        result, row = self.result, self.case.record.row
        lines = [self._initiating(), *self._factors(), *self._layers()]
        placement = place(self.matrix, self.case.severities, result)
        classes = {each["code"]: each for each in self.matrix.definition["classes"]}
        stored = self.case.record.result
        proposed = stored.get("proposed")
        after = evaluate(carried_out(self.case.inputs, self.case.proposals())) if proposed else result
        proposals = list(self._proposals(after)) if proposed else []
        return Sheet(
            self.case,
            result,
            row.number,
            row.cause.deviation.node.title,
            row.cause.deviation.text,
            row.cause.text,
            row.consequence,
            lines,
            [self._category(each) for each in result.categories],
            _arithmetic(self.shown),
            figure(result.mitigated_frequency),
            figure(result.tolerable_frequency),
            wording.rrf_figure(result.rrf),
            wording.sil_label(result.sil),
            worded(stored).text,
            worded(stored).reason,
            _("Likelihood %(likelihood)s, severity %(severity)s: %(risk)s")
            % {
                "likelihood": wording.level_names(self.matrix, "likelihoods")[placement.likelihood],
                "severity": wording.level_names(self.matrix, "severities")[placement.severity],
                "risk": matrix_word(classes[placement.risk]["name"]),
            }
            if placement
            else "",
            classes[placement.risk] if placement else None,
            proposals,
            worded(proposed).text if proposed else "",
            (proposed or stored).get("meets_target"),
            [
                *(self._note("missing", self._cause_of(each)) for each in result.missing),
                *(note for line in lines for note in line.notes),
                *(self._note("warning", each) for each in (*result.warnings, *doubts(self.case, result))),
            ],
        )

    def _note(self, level: str, found: Finding, layer: str = "") -> Note:
        return Note(level, found.code, wording.finding_text(found, self.names), layer)

    def _cause_of(self, missing: Finding) -> Finding:
        """The blank that the team must fill, where the calculation sees only its effect."""
        record = self.case.record
        if missing.field == "tolerable_frequency" and not self.case.severities:
            return finding("missing", "severity")
        unit = record.initiating_event.get("unit")
        if missing.field == "initiating_frequency" and unit in EXPOSURES and record.exposure is None:
            return finding("missing", "exposure", name=_(EXPOSURES[unit]).lower())
        return missing

    def _initiating(self) -> Line:
        value, cause = figure(self.case.inputs.initiating_frequency), self.case.record.row.cause.text
        return Line(
            "initiating", "", _("Initiating event"), cause, value, initiating_source(self.case), value
        )

    def _factors(self) -> Iterator[Line]:
        records = {each.key: each for each in self.case.factors}
        for factor in (*self.case.inputs.enabling, *self.case.inputs.modifiers):
            record = records[str(factor.key)]
            hours = record.hours_a_year
            at_risk = "" if hours is None else _("%s of 8760 hours a year") % figure(hours)
            yield Line(
                record.role,
                record.key,
                record.get_role_display(),
                record.name,
                figure(factor.probability),
                ". ".join(filter(None, (at_risk, _justification(record.justification, record)))),
                self.remaining.get(record.key, ""),
                applies_to=", ".join(self.names.get(each, each) for each in factor.categories),
            )

    def _layers(self) -> Iterator[Line]:
        sif = self.result.sif_credit
        for credit in self.result.credits:
            if sif is None or credit.layer.key != sif.layer.key:
                line = self._credited("layer", _("Layer"), credit)
                yield replace(line, frequency=self.remaining.get(line.key, ""))
        if sif:
            yield self._credited("sif", _("Function being sized"), sif)

    def _proposals(self, after: Result) -> Iterator[Line]:
        credits = {each.layer.key: each for each in (*after.credits, after.sif_credit) if each}
        for recommendation in self.case.recommendations:
            credit = credits[self.case.proposal(recommendation).key]
            line = self._credited("proposal", recommendation.shown_number, credit)
            improved = recommendation.proposed_for
            source = _("Improves “%s”") % improved.text if improved else _("A new layer")
            yield replace(line, key=recommendation.key, name=recommendation.text, source=source)

    def _credited(self, kind: str, label: str, credit: Credit) -> Line:
        layer = credit.layer
        safeguard = self.case.safeguards.get(layer.key)
        return Line(
            kind,
            str(layer.key),
            label,
            layer.name,
            figure(credit.pfd),
            pfd_source(safeguard) if safeguard else "",
            credited=credit.credited,
            notes=tuple(
                self._note("justified" if is_overridden(credit, rule) else "broken", rule, layer.name)
                for rule in credit.broken_rules
            ),
            justification=layer.justification if credit.overridden else "",
        )

    def _category(self, each: CategoryResult) -> CategoryLine:
        severities = wording.level_names(self.matrix, "severities")
        return CategoryLine(
            self.names[each.category],
            severities.get(self.case.severities.get(each.category, ""), "—"),
            _arithmetic(each),
            figure(each.mitigated_frequency),
            figure(each.tolerable_frequency),
            wording.rrf_figure(each.rrf),
            wording.sil_label(each.sil),
            each.category == self.result.governing,
        )


def shown_category(result: Result) -> CategoryResult:
    """The governing one, or the first while that is unknown."""
    return next(
        (each for each in result.categories if each.category == result.governing), result.categories[0]
    )


def _arithmetic(category: CategoryResult) -> str:
    terms = ["?" if step.value is None else figure(step.value) for step in category.steps]
    product = "?" if category.mitigated_frequency is None else figure(category.mitigated_frequency)
    return product if len(terms) == 1 else f"{' × '.join(terms)} = {product}"
