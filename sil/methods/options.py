"""Other ways to build a function, tried without changing its design."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from hazop.methods.decimals import HOURS_A_YEAR
from lopa.methods.findings import Key
from sil.methods.pfd import MOST_CHANNELS, Group, parse_voting
from sil.methods.proof_test import longest_interval
from sil.methods.verification import Requirement, verify

ALTERABLE = ("voting", "beta", "beta_d", "test_interval_h", "pst_interval_h", "pst_coverage")
# Where a suggestion starts. The engineer sees these, and replaces them with the plant's own.
ASSUMED_BETA, ASSUMED_STROKE_COVERAGE = 0.1, 0.6

# By group, the inputs that differ from the design.
Option = Mapping[Key, Mapping[str, Any]]

_HOURS_A_MONTH = HOURS_A_YEAR // 12


def altered(group: Group, changes: Mapping[str, Any]) -> Group:
    """With another count of channels, the worst are kept, and an added one is like the worst."""
    count, channels = parse_voting(changes.get("voting", group.voting))[1], group.channels
    if channels and len(channels) != count and not group.certified:
        worst_first = sorted(channels, key=lambda each: -(each.lambda_du or 0))
        channels = (*worst_first, *worst_first[:1] * count)[:count]
    return replace(group, channels=channels, **changes)


def with_option(groups: Sequence[Group], option: Option) -> list[Group]:
    return [altered(group, option[group.key]) if group.key in option else group for group in groups]


def suggestions(groups: Sequence[Group], requirement: Requirement) -> dict[str, Option]:
    """For the calculated group with the greatest share: one more channel, more tests, and partial strokes.

    Strokes go to the weightiest final element. Empty while the design is incomplete.
    """
    shares = [each for each in verify(groups, requirement).groups if each.share and not each.group.certified]
    ranked = [each.group for each in sorted(shares, key=lambda each: -(each.share or 0))]
    if not ranked:
        return {}
    weakest = ranked[0]
    found: dict[str, Option] = {}
    needed, count = parse_voting(weakest.voting)
    if count < MOST_CHANNELS:
        common = {name: ASSUMED_BETA for name in ("beta", "beta_d") if getattr(weakest, name) is None}
        found["voting"] = {weakest.key: {"voting": f"{needed}oo{count + 1}", **common}}
    found["interval"] = {weakest.key: _tested_sooner(groups, requirement, weakest)}
    if valve := next((group for group in ranked if group.role == "final_element"), None):
        found["strokes"] = {valve.key: _stroked(valve)}
    return found


def _tested_sooner(groups: Sequence[Group], requirement: Requirement, group: Group) -> dict[str, Any]:
    """The most whole months that pass, if that is sooner than now. Otherwise half the interval."""
    now = group.test_interval_h or 0.0
    months = (longest_interval(groups, requirement, [group.key]).hours or 0) // _HOURS_A_MONTH
    hours = months * _HOURS_A_MONTH if 0 < months * _HOURS_A_MONTH < now else now / 2
    strokes = {"pst_interval_h": hours} if (group.pst_interval_h or 0) > hours else {}
    return {"test_interval_h": hours} | strokes


def _stroked(group: Group) -> dict[str, Any]:
    if group.pst_interval_h:
        return {"pst_interval_h": group.pst_interval_h / 2}
    hours = min(_HOURS_A_MONTH, (group.test_interval_h or 0.0) / 2)
    return {"pst_interval_h": hours, "pst_coverage": min(ASSUMED_STROKE_COVERAGE, group.test_coverage)}
