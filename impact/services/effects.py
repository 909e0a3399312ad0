"""What taking tags out of service does to the scenarios of each study."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Q

from hazop.methods.decimals import exceeds, total
from hazop.methods.tags import Tag
from hazop.models import Safeguard, Study
from impact.index.finding import Place
from impact.models import Part
from impact.services.asking import Asked
from impact.services.outage import Protection
from lopa.models import LopaScenario
from lopa.services.cases import load_cases
from lopa.services.judging import Impact, Judged
from lopa.services.reading import read_all


@dataclass
class Effect:
    """On one study. `pfds` counts the bypasses too, and `own` has the keys that the question hits."""

    study: Study
    pfds: dict[str, float]
    own: Collection[str]
    impacts: list[Impact]
    # By consequence group, its summed gap, where the tags open or widen one.
    group_gaps: dict[int, float]


def effects_on(
    studies: Mapping[int, Study], places: Sequence[Place], asked: Asked, earlier: Asked
) -> Iterator[Effect]:
    """Only a study where a tag of the question plays a part is loaded, and of it only what that bears on."""
    rows: dict[int, set[int | None]] = defaultdict(set)
    for place in places:
        if place.part != Part.TEXT and place.study_id in studies and asked.covers(place.tag):
            rows[place.study_id].add(place.row_id)
    ids = {place.record_id for place in places if place.part == Part.SAFEGUARD and place.study_id in rows}
    safeguards = defaultdict(list)
    for safeguard in read_all(Safeguard.objects.filter(pk__in=ids)):
        safeguards[safeguard.study_id].append(safeguard)
    for study_id, named in rows.items():
        yield _effect(studies[study_id], safeguards[study_id], named - {None}, asked.tags, earlier.tags)


def _effect(
    study: Study, safeguards: Sequence[Safeguard], rows: set[Any], asked: list[Tag], earlier: list[Tag]
) -> Effect:
    protection = Protection(study, safeguards)
    own, before = protection.pfds_without(asked), protection.pfds_without(earlier)
    pfds = protection.pfds_without([*asked, *earlier]) if before else own
    judged = Judged(
        study, load_cases(study, _bearing_on(study, [e.id for e in safeguards if e.key in own], rows))
    )
    together = judged.without(pfds)
    alone, already = (judged.without(own), judged.without(before)) if before else (together, together)
    impacts = [
        each
        for each, by_itself, so_far in zip(together, alone, already, strict=True)
        if each.case.record.row_id in rows
        or not own.keys().isdisjoint(each.case.safeguards)
        or by_itself.is_affected
        or (each.verdict_without, each.frequency_without)
        != (so_far.verdict_without, so_far.frequency_without)
    ]
    return Effect(study, pfds, own, impacts, _group_gaps(impacts, together))


def _bearing_on(study: Study, safeguards: Sequence[int], rows: Collection[int]) -> Any:
    """Those of these rows, those that claim or size these safeguards, and any that may lie downstream.

    With them come all that share a function or a consequence group with one of them.
    """
    claims = LopaScenario.layers.through.objects.filter(safeguard__in=safeguards).values("lopascenario")
    using = Q(row__in=rows) | Q(pk__in=claims) | Q(sif__in=safeguards)
    if safeguards:
        using |= Q(tree__isnull=False)
    found = list(LopaScenario.objects.filter(using, study=study).values_list("id", "sif", "group"))
    sharing = Q(sif__in={each[1] for each in found} - {None}) | Q(
        group__in={each[2] for each in found} - {None}
    )
    return LopaScenario.objects.filter(Q(pk__in=[each[0] for each in found]) | sharing)


def _group_gaps(listed: Sequence[Impact], every: Sequence[Impact]) -> dict[int, float]:
    worse = {
        e.case.record.group_id for e in listed if e.result.remaining_rrf != e.result_without.remaining_rrf
    }
    members = defaultdict(list)
    for each in every:
        members[each.case.record.group_id].append(each.result_without.remaining_rrf or 0)
    sums = {group: total(members[group]) for group in worse if group and len(members[group]) > 1}
    return {group: gap for group, gap in sums.items() if exceeds(gap, 1)}
