"""Each study's counts, kept so that a site's page reads one small record for a study and none of its rows.

Saving costs nothing here: a tally names the change that it was made at, and a later one is counted anew.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Case, Count, Min, QuerySet, TextField, Value, When
from django.db.models.fields.json import KT
from django.db.models.functions import Cast
from django.utils import timezone

from hazop.methods.fingerprints import digest
from hazop.methods.matrix import Matrix
from hazop.methods.text import fold
from hazop.models import Change, Recommendation, Row, Study
from hazop.services.carried import each_once, families
from hazop.services.discarding import HIDDEN
from hazop.services.kinds import Values
from hazop.services.turns import a_turn
from lopa.models import LopaScenario
from sites.methods.carrying import meaning_of
from sites.models import Tally

UNRATED = ""
# The most days since an action was raised, for each age but the last.
AGE_LIMITS = (30, 90, 365)
BASIS_FIELDS = ("id", "sequence", "changed", "tally__basis")


class OpenAction(NamedTuple):
    record: Recommendation
    raised: date
    # Its place among the ages.
    age: int
    overdue: bool


def rows_by_class(studies: Collection[int], matrix: Matrix) -> QuerySet[Any]:
    """With `standing`: the current class, or else the one before safeguards, or else UNRATED."""
    stages = {stage: Cast(KT(f"ratings__{stage}__risk"), TextField()) for stage in ("current", "before")}
    known = (When(**{f"{stage}__in": list(matrix.class_ranks)}, then=stage) for stage in stages)
    rows = Row.objects.filter(study__in=studies, same_as=None).alias(**stages)
    return rows.annotate(standing=Case(*known, default=Value(UNRATED), output_field=TextField()))


def scenarios_by_verdict(studies: Collection[int]) -> QuerySet[Any]:
    return LopaScenario.objects.filter(study__in=studies).annotate(
        verdict=Cast(KT("result__verdict"), TextField())
    )


def open_actions(studies: Collection[int], today: date) -> list[OpenAction]:
    """One that a revalidation carried over comes once, and is as old as its original."""
    unfinished = Recommendation.objects.filter(study__in=studies, status__in=Recommendation.UNFINISHED)
    records = list(each_once(unfinished).order_by("study", "number"))
    if not records:
        return []
    first = families()
    lines = {first.get(each, each) for each in studies}
    related = {*studies, *(each for each in first if first[each] in lines)}
    creations = Change.objects.filter(study__in=related, kind="recommendation", action=Change.Action.CREATE)
    raised: dict[tuple[int, str], date] = {}
    for study, key, time in creations.values_list("study", "key").annotate(Min("edit__time")).order_by():
        action = first.get(study, study), key
        raised[action] = min(timezone.localdate(time), raised.get(action, today))
    return [
        OpenAction(
            each, day, sum((today - day).days > limit for limit in AGE_LIMITS), (each.due or today) < today
        )
        for each in records
        for day in [raised.get((first.get(each.study_id, each.study_id), each.key), today)]
    ]


def by_owner(actions: Iterable[OpenAction]) -> dict[str, list[Any]]:
    """By folded name: the name as written, the count of each age, and how many are overdue."""
    owners: dict[str, list[Any]] = {}
    for action in actions:
        counts = owners.setdefault(
            fold(action.record.owner), [action.record.owner, *[0] * (len(AGE_LIMITS) + 2)]
        )
        counts[1 + action.age] += 1
        counts[-1] += action.overdue
    return owners


def tallies_of(studies: Sequence[Any]) -> dict[int, Values]:
    """`studies` have BASIS_FIELDS and `tally__counts`."""
    today = timezone.localdate()
    return {
        each.id: each.tally__counts if each.tally__basis == _basis(each, today) else _count(each.id, today)
        for each in studies
    }


def keep_tallies_fresh() -> None:
    """So that the first visitor after a day's work does not wait for the counting."""
    today = timezone.localdate()
    studies = Study.objects.filter(site_id__isnull=False).exclude(version=HIDDEN)
    for each in list(studies.values_list(*BASIS_FIELDS, named=True)):
        if each.tally__basis != _basis(each, today):
            _count(each.id, today)


def _basis(study: Any, today: date) -> str:
    """With the time, because a restored log may give the same number to another change."""
    return f"{study.sequence} {study.changed.timestamp()} {today}"


def _count(study_id: int, today: date) -> Values:
    """The study is read first, so a change made meanwhile leaves the tally out of date and never wrong."""
    study = Study.objects.only("matrix_definition", "sequence", "changed").filter(pk=study_id).first()
    if study is None:
        return {"matrix": "", "classes": {}, "verdicts": {}, "owners": {}}
    classes = rows_by_class([study_id], study.risk_matrix).values_list("standing", flat=True)
    verdicts = scenarios_by_verdict([study_id]).values_list("verdict").annotate(Count("id")).order_by()
    counts = {
        "matrix": digest(meaning_of(study.matrix_definition)),
        "classes": Counter(classes),
        "verdicts": dict(verdicts),
        "owners": by_owner(open_actions([study_id], today)),
    }
    with a_turn():
        if Study.objects.select_for_update(no_key=True).filter(pk=study_id).exists():
            Tally(study_id=study_id, basis=_basis(study, today), counts=counts).save()
    return counts
