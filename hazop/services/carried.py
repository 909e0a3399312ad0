"""An action that a revalidation copied stays one action, for as long as both ask for the same thing.

A copy keeps its records' keys and remembers its origin, so nothing more is stored to link the two.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from django.db.models import QuerySet

from hazop.models import Change, Membership, Recommendation, Role, Study
from hazop.services.bulk import batches, update_all
from hazop.services.closeout import SIGNATURES, WORDING, check_independence, wording_of
from hazop.services.kinds import Values, kind_of
from hazop.services.turns import claim_study
from hazop.services.writer import Writer

_ANSWER = ("status", "response", *SIGNATURES)
# Each part travels whole, and only when it changes: copies from before they were linked may differ.
_PARTS = (("owner", "assignee"), ("due",), _ANSWER)
FOLLOW_UP = tuple(name for part in _PARTS for name in part)


def families() -> dict[int, int]:
    """For each study that is or has a revalidation, the id of the first study of its line."""
    copies = Study.objects.filter(origin__has_key="study").order_by("id").values_list("id", "origin__study")
    first: dict[int, int] = {}
    for copy, origin in copies:
        first[copy] = first.setdefault(int(origin), int(origin))
    return first


def relatives_of(study_id: int) -> list[int]:
    first = families()
    return sorted(each for each in first if each != study_id and first[each] == first.get(study_id))


def each_once(records: QuerySet[Recommendation]) -> QuerySet[Recommendation]:
    """Of the copies of one action among these, only that of the latest study."""
    # Finding the families reads every study.
    if not records.prefetch_related(None).order_by().values("study").distinct()[1:].exists():
        return records
    first = families()
    copies = defaultdict(list)
    related = records.filter(study__in=first).prefetch_related(None).order_by("study")
    for each in related.values_list(
        "id", "study", "key", "text", "proposed_pfd", "proposed_type", named=True
    ):
        copies[first[each.study], each.key, wording_of(each)].append(each.id)
    return records.exclude(pk__in=[earlier for ids in copies.values() for earlier in ids[:-1]])


def follow_copies(writer: Writer, changes: Sequence[Change]) -> None:
    """An answer given in one study is written in the others too, in the name of whoever gave it."""
    answered: dict[str, Any] = {}
    reworded: dict[str, Any] = {}
    before: dict[str, Values] = {}
    for change in changes:
        if change.kind != "recommendation" or change.derived or change.action == Change.Action.DELETE:
            continue
        if change.touches(*WORDING) and (change.action == Change.Action.UPDATE or writer.reverses):
            reworded[change.key] = change.record
        rejoins = writer.reverses and change.key in reworded
        if change.action == Change.Action.UPDATE and change.touches(*FOLLOW_UP) and not rejoins:
            answered[change.key] = change.record
            before[change.key] = change.before | before.get(change.key, {})
    if writer.imports or not (answered or reworded):
        return
    for study_id in relatives_of(writer.study.id):
        theirs = Recommendation.objects.filter(study=study_id)
        # One that comes back, or comes back to its words, catches up with what has happened meanwhile.
        if rejoining := reworded.keys() - answered.keys():
            take_follow_up(writer, {each.key: each for each in theirs.filter(key__in=rejoining)})
        if theirs.filter(key__in=answered).exists():
            other = _writer_beside(writer, study_id)
            take_follow_up(other, answered, before)
            other.finish()


def _writer_beside(writer: Writer, study_id: int) -> Writer:
    """For results only. The action is the same, so the right to answer it in one study is enough."""
    claim_study(study_id)
    study = Study.objects.select_for_update(no_key=True).get(pk=study_id)
    study.role = Role.VIEWER
    return Writer(study, writer.user)


def take_follow_up(
    writer: Writer, sources: Mapping[str, Recommendation], before: Mapping[str, Values] | None = None
) -> None:
    """`sources` are by key. With `before`, what an edit found in each, only that edit's changes are taken."""
    kind = kind_of(Recommendation)
    members = set(Membership.objects.filter(study=writer.study).values_list("user__username", flat=True))
    taken: list[tuple[Recommendation, Values]] = []
    for batch in batches(list(sources)):
        for record in Recommendation.objects.filter(study=writer.study, key__in=batch):
            source = sources[record.key]
            if wording_of(record) != wording_of(source):
                continue
            names = FOLLOW_UP if before is None else _changed_parts(record, source, before[record.key])
            values = {name: kind.read(source, name) for name in names}
            if before and values.get("verified_by", record.verified_by) != record.verified_by:
                check_independence(writer.study, source)
            if "assignee" in values and source.assignee not in members:
                values["assignee"] = record.assignee if record.owner == source.owner else ""
            # The log holds JSON.
            vars(record).update({name: kind.read(record, name) for name in FOLLOW_UP})
            taken.append((record, values))
    renamed = [record for record, values in taken if record.owner != values.get("owner", record.owner)]
    writer.derive(taken)
    for record in renamed:
        record.folded = kind.folded(record)
    if renamed:
        update_all(renamed, ["folded"])


def _changed_parts(record: Recommendation, source: Recommendation, before: Values) -> list[str]:
    """An answer that the edit's author never saw is not overwritten."""
    closed_apart = record.status not in (*Recommendation.UNFINISHED, before.get("status", source.status))
    parts = (part for part in _PARTS if before.keys() & part and not (part is _ANSWER and closed_apart))
    return [name for part in parts for name in part]
