"""Scenarios with the same consequence, added up."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from hazop.methods.decimals import total
from hazop.methods.text import fold
from hazop.services.access import require_editor
from hazop.services.kinds import Values
from hazop.services.writer import Writer
from lopa.methods.combination import combine
from lopa.methods.summary import as_result
from lopa.methods.verdict import judge_group
from lopa.models import ConsequenceGroup, LopaScenario


def group_result(results: Sequence[Mapping[str, Any]]) -> Values:
    """`remaining_rrf` adds the gaps with each scenario's safety function in place."""
    together = combine(dict(enumerate(map(as_result, results))))
    gaps = [each.get("remaining_rrf") for each in results]
    remaining = total(gap for gap in gaps if gap is not None) if gaps and None not in gaps else None
    return {
        "count": len(results),
        "complete": not together.missing,
        "summed_frequency": together.summed_frequency,
        "frequencies": dict(together.frequency_by_category),
        "rrf": together.summed_rrf,
        "sil": together.summed_sil,
        "worst_rrf": together.worst_rrf,
        "remaining_rrf": remaining,
    } | judge_group(results, 0 if remaining is None and together.sil == "none" else remaining).stored()


def group_by_consequence(writer: Writer) -> list[ConsequenceGroup]:
    """Puts together the scenarios with no group whose consequences read the same."""
    require_editor(writer)
    loose = LopaScenario.objects.filter(study=writer.study, group=None).exclude(row__consequence="")
    alike = defaultdict(list)
    for scenario in loose.select_related("row").order_by(*LopaScenario.WORKSHEET_ORDER):
        alike[fold(scenario.row.consequence)].append(scenario)
    existing = {fold(group.name): group for group in ConsequenceGroup.objects.filter(study=writer.study)}
    groups = []
    for text, scenarios in alike.items():
        if text in existing or len(scenarios) > 1:
            group = existing.get(text) or writer.create(
                ConsequenceGroup, {"name": scenarios[0].row.consequence}
            )
            groups.append(group)
            for scenario in scenarios:
                writer.update(scenario, {"group": group})
    return groups


def add_up(writer: Writer, groups: Iterable[ConsequenceGroup]) -> None:
    groups = list(groups)
    members = defaultdict(list)
    for group_id, result in LopaScenario.objects.filter(group__in=groups).values_list("group", "result"):
        members[group_id].append(result)
    writer.derive((group, {"result": group_result(members[group.id])}) for group in groups)
