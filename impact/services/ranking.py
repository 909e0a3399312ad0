"""A site's devices, by the risk that rests on each. A study's share is kept until the study changes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from accounts.models import User
from hazop.methods.decimals import quotient, total
from hazop.models import Safeguard, Site, Study
from hazop.services.kinds import Values
from hazop.services.sites import studies_in
from hazop.services.turns import a_turn
from impact.index.keeping import caught_up
from impact.methods.exposure import added_frequency
from impact.models import Bookmark
from impact.services.outage import Protection
from lopa.models import LopaScenario
from lopa.services.cases import load_cases
from lopa.services.judging import Impact, Judged
from lopa.services.reading import read_all

_COUNTS = ("scenarios", "losing_target", "incomplete", "rows")
_SUMS = ("added_frequency", "added_risk")


def ranked_devices(user: User, site: Site) -> list[Values]:
    """Each device alone is taken out, from the studies as they stand. Bypasses play no part."""
    sequences = {study.id: study.sequence for study in caught_up(studies_in(site, user))}
    bookmarks = Bookmark.objects.filter(study__in=sequences)
    origins, shares = {}, defaultdict(list)
    for study_id, ranked, reliances, origin in bookmarks.values_list(
        "id", "ranked", "reliances", "study__origin"
    ):
        origins[study_id] = (origin or {}).get("study")
        for share in reliances if ranked == sequences[study_id] else _renewed(study_id):
            shares[share["key"]].append((study_id, share))
    devices = [_added_up(some, origins) for some in shares.values()]
    return sorted(devices, key=lambda d: (-d["added_risk"], -d["incomplete"], -d["rows"], d["tag"]))


def _added_up(shares: list[tuple[int, Values]], origins: Mapping[int, int | None]) -> Values:
    """A study and its revalidations hold the same scenarios, so only the highest of them counts."""
    families: dict[int, Values] = {}
    for study_id, share in sorted(shares, key=lambda each: (each[1]["added_risk"], each[0])):
        while (origin := origins.get(study_id)) and origin < study_id:
            study_id = origin
        families[study_id] = share
    counted = families.values()
    return (
        {"tag": shares[0][1]["tag"], "studies": sorted(study_id for study_id, _share in shares)}
        | {name: sum(each[name] for each in counted) for name in _COUNTS}
        | {name: total(each[name] for each in counted) for name in _SUMS}
    )


def _renewed(study_id: int) -> list[Values]:
    study = Study.objects.filter(pk=study_id).first()
    if study is None:
        return []
    reliances = list(_reliances(study))
    with a_turn():
        Bookmark.objects.filter(study=study).update(reliances=reliances, ranked=study.sequence)
    return reliances


def _reliances(study: Study) -> Iterator[Values]:
    safeguards = read_all(Safeguard.objects.filter(study=study))
    protection = Protection(study, safeguards)
    judged = Judged(study, load_cases(study, LopaScenario.objects.filter(study=study)))
    plain = Safeguard.rows.through.objects.filter(safeguard__study=study, row__lopa_scenario=None)
    citing = defaultdict(set)
    for key, row in plain.values_list("safeguard__key", "row"):
        citing[key].add(row)
    claimed = {key for case in judged.cases for key in case.safeguards}
    has_chains = any(case.chains for case in judged.cases)
    for tag in {tag.key: tag for users in protection.users.values() for tag, _user in users}.values():
        pfds = protection.pfds_without([tag])
        every = judged.without(pfds) if has_chains or not claimed.isdisjoint(pfds) else ()
        impacts = [
            each for each in every if each.is_affected or not pfds.keys().isdisjoint(each.case.safeguards)
        ]
        rows = set().union(*(citing[key] for key in pfds))
        if impacts or rows:
            yield {"key": tag.key, "tag": str(tag), "rows": len(rows)} | _share(impacts)


def _share(impacts: list[Impact]) -> Values:
    added = [
        (frequency, tolerable)
        for each in impacts
        if (frequency := added_frequency(each.frequency, each.frequency_without))
        and (tolerable := each.result_without.tolerable_frequency)
    ]
    return {
        "scenarios": len(impacts),
        "losing_target": sum(each.loses_target for each in impacts),
        "incomplete": sum(
            "incomplete" in (each.verdict.verdict, each.verdict_without.verdict) for each in impacts
        ),
        "added_frequency": total(frequency for frequency, _tolerable in added),
        "added_risk": total(quotient(*each) for each in added),
    }
