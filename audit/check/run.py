"""Running every rule over a study, and setting its waivers against what they find."""

from collections import OrderedDict
from collections.abc import Hashable
from threading import Lock
from typing import NamedTuple

from django.utils import timezone

from accounts.models import User
from audit.check import completeness, consistency, coverage, drawings, functions, layers, risks
from audit.check.findings import RULES, Finding
from audit.check.outline import Outline
from audit.models import Waiver
from hazop.methods.memory import collector_paused
from hazop.models import GUEST, Study

CHECKS = (
    completeness.unexamined,
    completeness.half_pairs,
    completeness.unrated,
    completeness.shorthand,
    completeness.loose_actions,
    coverage.misfits,
    coverage.lost_references,
    coverage.method_checks,
    coverage.checklists,
    coverage.incidents,
    drawings.tags,
    risks.untreated,
    risks.contradictions,
    risks.contradicted_severities,
    risks.unexplained,
    consistency.severities,
    consistency.frequencies,
    consistency.duplicate_safeguards,
    layers.gaps,
    layers.group_gaps,
    layers.broken_rules,
    layers.doubts,
    layers.unjustified,
    functions.shortfalls,
    functions.left_out,
)

# A finding takes about 1 kB.
_MOST_STUDIES, _MOST_FINDINGS = 16, 80_000
_remembered: OrderedDict[int, tuple[Hashable, dict[str, Finding]]] = OrderedDict()
_lock = Lock()
_turns = [Lock() for _each in range(16)]


class Outcome(NamedTuple):
    """`lapsed` is a waiver that was given for other facts."""

    finding: Finding
    waiver: Waiver | None = None
    lapsed: Waiver | None = None


@collector_paused()
def run_check(study: Study) -> dict[str, Finding]:
    """By id. In the order of RULES, and within a rule in that of the worksheet."""
    outline = Outline(study)
    by_rule: dict[str, list[Finding]] = {rule: [] for rule in RULES}
    for check in CHECKS:
        for finding in check(outline):
            by_rule[finding.rule].append(finding)
    return {finding.id: finding for findings in by_rule.values() for finding in findings}


def findings_of(study: Study) -> dict[str, Finding]:
    """The last run serves until the study changes, so paging, filtering and waiving need no new one."""
    edits = study.changes.filter(sequence__lte=study.sequence).exclude(kind="waiver").order_by("-sequence")
    # A proof test falls due with no edit.
    state = study.created, timezone.localdate(), edits.values_list("sequence", "edit__time").first()
    # Those who ask at the same moment share one run.
    with _turns[study.id % len(_turns)]:
        known = _remembered.get(study.id)
        findings = known[1] if known and known[0] == state else run_check(study)
        with _lock:
            _remembered[study.id] = state, findings
            _remembered.move_to_end(study.id)
            while len(_remembered) > _MOST_STUDIES or (len(_remembered) > 1 and _held() > _MOST_FINDINGS):
                _remembered.popitem(last=False)
    return findings


@collector_paused()
def outcomes_for(reader: User | None, study: Study, *, keep: bool = True) -> list[Outcome]:
    """With what the reader's other studies ask. A guest has none."""
    findings = findings_of(study)
    is_guest = getattr(study, "role", "") == GUEST
    if reader and not is_guest and (own := drawings.from_other_studies(study, reader, keep=keep)):
        order = {rule: index for index, rule in enumerate(RULES)}
        findings = dict(sorted((findings | own).items(), key=lambda each: order[each[1].rule]))
    return outcomes_of(study, findings)


@collector_paused()
def outcomes_of(study: Study, findings: dict[str, Finding] | None = None) -> list[Outcome]:
    findings = findings_of(study) if findings is None else findings
    # A guest's link opens no drawing.
    hidden = ("drawing", "drawing_tag") if getattr(study, "role", "") == GUEST else ()
    outcomes = {name: Outcome(each) for name, each in findings.items() if each.place.kind not in hidden}
    for waiver in Waiver.objects.filter(study=study).order_by("written", "id"):
        if outcome := outcomes.get(waiver.finding):
            if waiver.facts == outcome.finding.fingerprint:
                outcomes[waiver.finding] = Outcome(outcome.finding, waiver)
            elif not outcome.waiver:
                outcomes[waiver.finding] = Outcome(outcome.finding, lapsed=waiver)
    return list(outcomes.values())


def _held() -> int:
    return sum(len(findings) for _state, findings in _remembered.values())
