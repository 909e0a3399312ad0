"""What LOPA has worked out. The check reads its stored results, and calculates nothing again."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext_lazy as _

from audit.check import words
from audit.check.findings import Finding, Place
from audit.check.outline import Outline, Scenario
from lopa.models import ConsequenceGroup

_GAP = _("The risk has to fall by a further factor of %(rrf)s.")
_GAP_WITH_PROPOSAL = _(
    "The risk has to fall by a further factor of %(rrf)s. Its open recommendations would achieve that."
)
_NO_PFD = _(
    "It needs a risk reduction of %(rrf)s, and its safety function has no PFD yet. "
    "Type one, or link it to the function's design."
)
_GROUP_GAP = _("Each scenario meets its target, but added up they exceed it by a factor of %(rrf)s.")
_INCOMPLETE = _("It has no result, for want of: %(missing)s.")
_BROKEN = _("“%(layer)s”: %(rules)s. No justification is recorded.")
_UNJUSTIFIED = _("A frequency, factor or PFD is the team's own, and has no justification.")
_MISSING = {
    "initiating_frequency": _("the initiating frequency"),
    "enabling": _("the probability of an enabling condition"),
    "modifiers": _("the probability of a modifier"),
    "layers": _("the PFD of a layer"),
    "tolerable_frequency": _("a severity with a tolerable frequency"),
}
_DOUBTS = {
    "zero_factor": _("A factor is 0, which removes the scenario altogether."),
    "type_unset": _("A layer has no type, so it may earn credit that the rules withhold."),
    "high_demand": _("With more than one demand a year, a PFD does not show that the target is met."),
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
}


def gaps(outline: Outline) -> Iterator[Finding]:
    for scenario in outline.scenarios.values():
        result, place = scenario.result, scenario.place
        if not result.get("complete"):
            missing = result.get("missing", [])
            named = {"missing": words.joined("; ", [_MISSING.get(each, each) for each in missing])}
            yield Finding("lopa_incomplete", place, "", _INCOMPLETE, (scenario.line.facts(), missing), named)
        elif not result["meets_target"]:
            if result["remaining_rrf"] is None:
                message, rrf = _NO_PFD, result["rrf"]
            else:
                would_close = (result["proposed"] or {}).get("meets_target")
                message, rrf = _GAP_WITH_PROPOSAL if would_close else _GAP, result["remaining_rrf"]
            facts = scenario.line.facts(), result["rrf"], result["remaining_rrf"]
            yield Finding("lopa_gap", place, "", message, facts, {"rrf": words.rrf(rrf)})


def doubts(outline: Outline) -> Iterator[Finding]:
    for scenario in outline.scenarios.values():
        result, place = scenario.result, scenario.place
        for code in filter(_DOUBTS.__contains__, result.get("warnings", ())):
            # A gap is a finding already.
            if code != "high_demand" or result["meets_target"]:
                facts = scenario.line.facts(), result["rrf"]
                yield Finding("lopa_in_doubt", place, "", _DOUBTS[code], facts, subject=f"{place.key}:{code}")


def unjustified(outline: Outline) -> Iterator[Finding]:
    for scenario in outline.scenarios.values():
        if "unjustified" in scenario.result.get("warnings", ()):
            facts = scenario.line.facts(), scenario.result["mitigated_frequency"]
            yield Finding("value_unjustified", scenario.place, "", _UNJUSTIFIED, facts)


def group_gaps(outline: Outline) -> Iterator[Finding]:
    """Only where no scenario of the group has a finding of its own."""
    members: dict[int | None, list[Scenario]] = defaultdict(list)
    for scenario in outline.scenarios.values():
        members[scenario.group_id].append(scenario)
    for group in ConsequenceGroup.objects.filter(study=outline.study).order_by("position"):
        scenarios, rrf = members[group.id], group.result.get("remaining_rrf")
        if group.result.get("meets_target") is False and all(s.result.get("meets_target") for s in scenarios):
            place = Place("consequence_group", group.id, group.key, "", group.name)
            facts = rrf, sorted(scenario.place.key for scenario in scenarios)
            yield Finding("lopa_gap", place, "", _GROUP_GAP, facts, {"rrf": words.rrf(rrf)})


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
                {"layer": layer.text[:120], "rules": words.joined("; ", list(rules.values()))},
                f"{scenario.place.key}:{key}",
                line=key,
            )
