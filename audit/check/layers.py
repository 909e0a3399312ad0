"""What LOPA has worked out. The check reads its stored results, and calculates nothing again."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from audit.check import wording
from audit.check.findings import Finding, Place
from audit.check.outline import CheckedRow, Outline
from hazop.methods.decimals import exceeds
from hazop.methods.fingerprints import additions
from lopa.models import ConsequenceGroup
from lopa.services.verdicts import worded

_PROPOSALS = _("With its open recommendations: %(verdict)s")
_NEEDS = _("It needs a risk reduction of %(rrf)s.")
_WANTS = _("It has no result, for want of: %(missing)s.")
_BROKEN = _("“%(layer)s”: %(rules)s. No justification is recorded.")
_UNJUSTIFIED = _("A frequency, factor or PFD is the team's own, and has no justification.")
_MISSING = {
    "initiating_frequency": _("the initiating frequency"),
    "enabling": _("the probability of an enabling condition"),
    "modifiers": _("the probability of a modifier"),
    "layers": _("the PFD of a layer"),
    "tolerable_frequency": _("a severity with a tolerable frequency"),
}
# Worth a finding whatever the verdict.
_DOUBTS = {
    "zero_factor": _("A factor is 0, which removes the scenario altogether."),
    "type_unset": _("The type of a layer is missing, or does not agree with its words."),
}
_RULES = {
    "criteria_unconfirmed": _("not all four criteria are confirmed"),
    "not_a_layer": _("this type of safeguard is not a layer"),
    "lone_check_valve": _("a lone check valve earns no credit"),
    "shares_tag_with_cause": _("it shares equipment with the cause"),
    "shares_tag_with_sif": _("it shares equipment with the safety function"),
    "shares_tag_with_layer": _("it shares equipment with another layer"),
    "second_alarm": _("only one alarm counts"),
    "too_many_control_loops": _("too many control loops are claimed"),
    "pfd_capped": _("its PFD is better than its type can earn"),
    "untyped_capped": _("its PFD is better than a layer with no type can earn"),
    "design_not_reached": _("its design does not reach the PFD that it claims"),
    "counted_upstream": _("the initiating frequency already counts it"),
    "justification_lapsed": _("its justification has lapsed"),
}


def _sentences(result: dict[str, Any]) -> str:
    """The stored verdict, in the words that every page gives it."""
    parts = [worded(result).full.removesuffix(".") + "."]
    if missing := result.get("missing"):
        parts.append(_WANTS % {"missing": "; ".join(str(_MISSING.get(each, each)) for each in missing)})
    elif _awaits_a_pfd(result):
        parts.append(_NEEDS % {"rrf": wording.rrf(result["rrf"])})
    if result.get("proposed") and result["proposed"].get("verdict") != result.get("verdict"):
        parts.append(_PROPOSALS % {"verdict": worded(result["proposed"]).full.removesuffix(".") + "."})
    return " ".join(parts)


_in_words = lazy(_sentences, str)


def _awaits_a_pfd(result: dict[str, Any]) -> bool:
    return bool(result.get("complete")) and result.get("reason") in ("no_pfd", "design_incomplete")


def gaps(outline: Outline) -> Iterator[Finding]:
    for place, line, *_others, result in outline.scenarios.values():
        verdict = result.get("verdict", "incomplete")
        if verdict == "gap" or _awaits_a_pfd(result):
            # Where the scenario has no gap by itself, its own figures would not tell one gap from another.
            alone = result["remaining_rrf"] is None or exceeds(result["remaining_rrf"], 1)
            more = [] if alone else additions(reason=result["reason"], gap=result["gap"])
            facts = line.facts(), result["rrf"], result["remaining_rrf"], *more
            yield Finding("lopa_gap", place, "", _in_words(result), facts)
        elif verdict == "incomplete":
            missing = result.get("missing") or [result.get("reason")]
            yield Finding("lopa_incomplete", place, "", _in_words(result), (line.facts(), missing))


def doubts(outline: Outline) -> Iterator[Finding]:
    for place, line, *_others, result in outline.scenarios.values():
        messages: dict[str, Any] = {
            code: _DOUBTS[code] for code in result.get("warnings", ()) if code in _DOUBTS
        }
        if result.get("verdict") == "provisional":
            messages[result["reason"]] = _in_words(result)
        for code, message in messages.items():
            facts = line.facts(), result["rrf"]
            yield Finding("lopa_in_doubt", place, "", message, facts, subject=f"{place.key}:{code}")


def unjustified(outline: Outline) -> Iterator[Finding]:
    for scenario in outline.scenarios.values():
        if "unjustified" in scenario.result.get("warnings", ()):
            facts = scenario.line.facts(), scenario.result["mitigated_frequency"]
            yield Finding("value_unjustified", scenario.place, "", _UNJUSTIFIED, facts)


def group_gaps(outline: Outline) -> Iterator[Finding]:
    """Only where no scenario of the group has a finding of its own."""
    members: dict[int | None, list[CheckedRow]] = defaultdict(list)
    for scenario in outline.scenarios.values():
        members[scenario.group_id].append(scenario)
    for group in ConsequenceGroup.objects.filter(study=outline.study).order_by("position"):
        scenarios, rrf = members[group.id], group.result.get("remaining_rrf")
        if group.result.get("verdict") == "gap" and all(s.result.get("verdict") != "gap" for s in scenarios):
            place = Place("consequence_group", group.id, group.key, "", group.name)
            facts = rrf, sorted(scenario.place.key for scenario in scenarios)
            yield Finding("lopa_gap", place, "", _in_words(group.result), facts)


def broken_rules(outline: Outline) -> Iterator[Finding]:
    """A justification in the scenario is the team's answer to a rule, so it needs no waiver as well."""
    by_key = {safeguard.key: safeguard for safeguard in outline.safeguards.values()}
    for scenario in outline.scenarios.values():
        codes: dict[str, dict[str, Any]] = defaultdict(dict)
        for broken in scenario.result.get("broken_rules", ()):
            if not broken["justified"] and broken["layer"] in by_key:
                codes[broken["layer"]][broken["code"]] = _RULES.get(broken["code"], broken["code"])
        for key, rules in codes.items():
            layer, line = by_key[key], scenario.line
            yield Finding(
                "credit_rule_broken",
                scenario.place,
                "credit",
                _BROKEN,
                (line.cause.text, line.consequence, layer.text, layer.pfd, sorted(rules)),
                {"layer": layer.text[:120], "rules": wording.joined("; ", list(rules.values()))},
                f"{scenario.place.key}:{key}",
                line=key,
            )
