"""The part of the findings that someone asks for."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from rest_framework import serializers

from audit.check.findings import RULES, Level
from audit.check.run import Outcome
from hazop.services.errors import Invalid


class FindingFilters(serializers.Serializer[Any]):
    rule = serializers.ChoiceField(list(RULES), required=False)
    level = serializers.ChoiceField(Level.values, required=False)
    node = serializers.IntegerField(required=False, min_value=1, help_text="The node's position, from 1.")
    waived = serializers.BooleanField(default=False, help_text="True lists the waived findings instead.")


def read_filters(query: Mapping[str, Any]) -> dict[str, Any]:
    filters = FindingFilters(data={name: query[name] for name in query if query[name] != ""})
    if not filters.is_valid():
        raise Invalid(filters.errors)
    return dict(filters.validated_data)


def in_node(outcomes: Sequence[Outcome], node: int | None) -> Sequence[Outcome]:
    if node is None:
        return outcomes
    return [
        each
        for each in outcomes
        if any(
            place.node == node
            for place in (each.finding.place, *(related.place for related in each.finding.related))
        )
    ]


def selected(outcomes: Sequence[Outcome], filters: Mapping[str, Any]) -> list[Outcome]:
    rules = {
        name
        for name, rule in RULES.items()
        if filters.get("rule", name) == name and filters.get("level", rule.level) == rule.level
    }
    wanted = in_node(outcomes, filters.get("node"))
    return [each for each in wanted if each.finding.rule in rules and bool(each.waiver) == filters["waived"]]


def tally(outcomes: Sequence[Outcome]) -> list[dict[str, Any]]:
    counts = Counter((each.finding.rule, bool(each.waiver)) for each in outcomes)
    return [
        {
            "rule": name,
            "level": level,
            "title": title,
            "open": counts[name, False],
            "waived": counts[name, True],
        }
        for name, (level, title) in RULES.items()
    ]
