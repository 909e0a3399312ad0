"""What a site is exposed to while some tags are out of service. It changes no study."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from django.utils import timezone

from accounts.models import User
from hazop.methods.tags import Tag
from hazop.models import Safeguard, Site, Study
from hazop.services.kinds import Values
from hazop.services.sites import hidden_studies, studies_in, superseded
from impact.index.finding import Place, places_of
from impact.index.keeping import caught_up
from impact.methods.exposure import added_chance
from impact.models import Bypass, Part
from impact.services.asking import Asked
from impact.services.describing import Rows, place_values, records_of, safeguard_name, studies_by_id
from impact.services.effects import Effect, effects_on
from lopa.models import ConsequenceGroup
from lopa.services.judging import Impact

# The worst first.
STANDINGS = ("loses_target", "gap_widens", "unknown", "holds", "unchanged")


def in_force(site: Site) -> list[Bypass]:
    """The overdue come first."""
    return list(Bypass.objects.filter(site=site, ended=None).order_by("ends").defer("assessment"))


def assess(
    user: User, site: Site, items: Sequence[str], hours: float, *, besides: int | None = None
) -> Values:
    """Against the studies as they stand, with the bypasses in force out too, apart from `besides`."""
    indexed = caught_up(studies_in(site, user))
    bypasses = [each for each in in_force(site) if each.id != besides]
    asked, earlier = Asked(items, indexed), Asked([tag for each in bypasses for tag in each.tags], indexed)
    every = places_of(indexed, [*asked.tags, *earlier.tags])
    places = [place for place in every if asked.covers(place.tag)]
    studies = studies_by_id(place.study_id for place in places)
    effects = list(effects_on(studies, every, asked, earlier))

    rows = Rows(
        {p.row_id for p in places if p.row_id} | {i.case.record.row_id for e in effects for i in e.impacts}
    )
    parts = defaultdict(set)
    for place in places:
        parts[place.row_id].add(place.part)
    scenarios = _scenarios(effects, rows, parts, hours)
    with_lopa = {each["row"] for each in scenarios}
    cited = [
        row for row in parts if row and row in rows and row not in with_lopa and parts[row] != {Part.TEXT}
    ]
    by_study = {effect.study.id: effect for effect in effects}
    listed = with_lopa | set(cited)
    assessed = [place.tag for place in places if place.part != Part.TEXT and place.row_id in listed]
    assessed += [
        place.tag for place in places if place.record_id in _claimed(by_study.get(place.study_id), place)
    ]
    unknown = asked.missing_from(place.tag for place in places)
    return {
        "site": site.id,
        "tags": list(items),
        "hours": hours,
        "time": timezone.now().isoformat(timespec="seconds"),
        "studies": sorted(study.id for study in indexed),
        "hidden_studies": hidden_studies(site, user),
        "unknown_tags": unknown,
        "unassessed_tags": [each for each in asked.missing_from(assessed) if each not in unknown],
        "may_be_same": _maybes(places, asked, studies),
        "bypasses": [
            {"id": each.id, "tags": each.tags, "ends": each.ends.isoformat(), "state": each.state}
            for each in bypasses
        ],
        "scenarios": scenarios,
        "groups": _groups(effects),
        "rows": [
            _row(rows, row, parts[row], by_study[rows.records[row].study_id])
            for row in sorted(cited, key=rows.order)
        ],
        "elsewhere": _elsewhere(
            [each for each in places if each.row_id not in listed], assessed, rows, studies
        ),
    }


def _claimed(effect: Effect | None, place: Place) -> set[int]:
    """The ids of the safeguards in the listed scenarios. A function being sized need not be in a row."""
    if effect is None or place.part != Part.SAFEGUARD or place.row_id:
        return set()
    return {safeguard.id for each in effect.impacts for safeguard in each.case.safeguards.values()}


def _scenarios(
    effects: Sequence[Effect], rows: Rows, parts: Mapping[Any, set[str]], hours: float
) -> list[Values]:
    replaced = superseded(effect.study for effect in effects)
    found: list[Values] = [
        rows.values(row)
        | {"study_title": effect.study.title, "superseded": effect.study.id in replaced}
        | _figures(each, hours)
        | {"through": _through(each, effect, parts.get(row, set())), "layers": _layers(each, effect.pfds)}
        | {"other_safeguards": _others(each, rows.safeguards[row], effect.pfds)}
        for effect in effects
        for each in effect.impacts
        if (row := each.case.record.row_id) in rows
    ]
    found.sort(key=lambda each: rows.order(each["row"]))
    return sorted(found, key=lambda each: (STANDINGS.index(each["standing"]), -(each["gap_without"] or 0)))


def _groups(effects: Sequence[Effect]) -> list[Values]:
    ids = [group for effect in effects for group in effect.group_gaps]
    names = dict(ConsequenceGroup.objects.filter(pk__in=ids).values_list("id", "name"))
    return [
        {"study": effect.study.id, "study_title": effect.study.title}
        | {"group": group, "name": names.get(group, ""), "gap_without": gap}
        for effect in effects
        for group, gap in sorted(effect.group_gaps.items())
    ]


def _figures(impact: Impact, hours: float) -> Values:
    before, after = impact.verdict, impact.verdict_without
    frequencies = impact.frequency, impact.frequency_without
    # With no PFD for the function, the frequency with it is not known to be as high as it is given.
    function, without = impact.result.sif_credit, impact.result_without.sif_credit
    unknown = function and without and function.pfd is None and without.pfd is not None
    return {
        "scenario": impact.case.record.id,
        "standing": _standing(impact),
        "loses_target": impact.loses_target,
        **{"verdict": before.verdict, "reason": before.reason, "gap": before.gap},
        **{"verdict_without": after.verdict, "reason_without": after.reason, "gap_without": after.gap},
        "frequency": frequencies[0],
        "frequency_without": frequencies[1],
        "tolerable_frequency": impact.result_without.tolerable_frequency,
        "added_chance": None if unknown else added_chance(*frequencies, hours),
    }


def _standing(impact: Impact) -> str:
    if impact.loses_target:
        return "loses_target"
    if impact.verdict_without.verdict == "incomplete":
        return "unknown"
    if not impact.is_affected:
        return "unchanged"
    return "gap_widens" if impact.verdict_without.verdict == "gap" else "holds"


def _through(impact: Impact, effect: Effect, parts: Collection[str]) -> list[str]:
    """How the tags of the question reach the scenario."""
    result, without = impact.result, impact.result_without
    credited = {each.layer.key for each in (*result.credits, result.sif_credit) if each and each.credited}
    is_layer = not credited.isdisjoint(effect.own)
    starts = [each.categories[0].steps[0].value for each in (result, without)]
    only_the_verdict = (
        impact.verdict != impact.verdict_without and impact.frequency == impact.frequency_without
    )
    is_cited = Part.SAFEGUARD in parts or not set(effect.own).isdisjoint(impact.case.safeguards)
    ways = {
        "layer": is_layer,
        "upstream": starts[0] != starts[1],
        "shared": only_the_verdict and not is_layer,
        "uncredited": is_cited and not is_layer,
        "cause": Part.CAUSE in parts,
    }
    return [way for way, holds in ways.items() if holds]


def _state(key: str, pfds: Mapping[str, float]) -> str:
    return "remains" if key not in pfds else "lost" if pfds[key] >= 1 else "weakened"


def _layers(impact: Impact, pfds: Mapping[str, float]) -> list[Values]:
    """Those that earn credit, and the function being sized."""
    both = ((*each.credits, each.sif_credit) for each in (impact.result, impact.result_without))
    return [
        {
            "safeguard": (safeguard := impact.case.safeguards[credit.layer.key]).id,
            "text": safeguard_name(safeguard),
            "state": _state(safeguard.key, pfds),
            "pfd": credit.pfd,
            "pfd_without": without.pfd,
        }
        for credit, without in zip(*both, strict=True)
        if credit and without and credit.credited
    ]


def _others(impact: Impact, cited: Sequence[Safeguard], pfds: Mapping[str, float]) -> list[Values]:
    credits = (*impact.result.credits, impact.result.sif_credit)
    credited = {each.layer.key for each in credits if each and each.credited}
    every = {each.key: each for each in (*cited, *impact.case.safeguards.values())}
    return [_safeguard(each, pfds) for key, each in every.items() if key not in credited]


def _safeguard(safeguard: Safeguard, pfds: Mapping[str, float]) -> Values:
    return {
        "safeguard": safeguard.id,
        "text": safeguard_name(safeguard),
        "state": _state(safeguard.key, pfds),
    }


def _row(rows: Rows, row: Any, parts: Collection[str], effect: Effect) -> Values:
    safeguards = [_safeguard(each, effect.pfds) for each in rows.safeguards[row]]
    risk = rows.risk_class(row, effect.study)
    return rows.values(row) | {
        "study_title": effect.study.title,
        "through": [str(part) for part in (Part.SAFEGUARD, Part.CAUSE) if part in parts],
        "risk": risk and risk["code"],
        "risk_class": risk,
        "safeguards": safeguards,
        "unprotected": bool(safeguards) and all(each["state"] == "lost" for each in safeguards),
    }


def _maybes(places: Sequence[Place], asked: Asked, studies: Mapping[int, Study]) -> list[Values]:
    """What was counted as out because it may be one of the tags."""
    near = {
        (place.study_id, place.tag.key): str(place.tag)
        for place in places
        if place.part != Part.TEXT and place.study_id in studies and not asked.names_exactly(place.tag)
    }
    return [{"study": study, "tag": text} for (study, _key), text in sorted(near.items())]


def _elsewhere(
    places: Sequence[Place], assessed: Sequence[Tag], rows: Rows, studies: Mapping[int, Study]
) -> list[Values]:
    """Where a tag is named with no figure to follow from it, such as in a tree's branch or a consequence."""
    known = set(assessed)
    wanted = {
        (place.kind, place.record_id): place.row_id
        for place in places
        if place.kind not in ("device", "drawing_tag") or not any(map(place.tag.may_be, known))
    }
    titles = {pk: study.title for pk, study in studies.items()}
    records = records_of(wanted)
    return [
        place_values(name[0], records[name], titles) | (rows.values(row) if row and row in rows else {})
        for name, row in wanted.items()
        if name in records
    ]
