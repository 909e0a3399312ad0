"""The register of recommendations: each with its rows and priority, filtered, the most pressing first."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Any, NamedTuple

import orjson
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from rest_framework import serializers

from accounts.models import User
from hazop.methods.text import fold
from hazop.methods.urgency import PRIORITIES, priority_of, tolerability_of
from hazop.models import Recommendation, Row, Study
from hazop.services.bulk import Prepared, batches
from hazop.services.carried import each_once
from hazop.services.errors import Invalid
from hazop.services.row_numbers import NUMBER_FIELDS, number_from

PRIORITY_NAMES = {
    "high": pgettext_lazy("priority", "High"),
    "incomplete": pgettext_lazy("priority", "Not rated"),
    "medium": pgettext_lazy("priority", "Medium"),
    "low": pgettext_lazy("priority", "Low"),
}
OWNER_WARNINGS = {
    "not_a_member": _("This is not a member of the study, so the action is in nobody's list."),
    "switched_off": _("This account is switched off, so the action is in nobody's list."),
}
UNFINISHED = "unfinished"
STATUS_FILTERS = [(UNFINISHED, _("Open or in progress")), *Recommendation.Status.choices]
# As text, since many rows have the same.
_RATINGS = Cast("ratings", TextField())
_CITING = Prepared(
    lambda pk: Row.objects.filter(recommendations__in=[pk]).values_list(
        "recommendations", "study", "same_as", _RATINGS
    ),
    1,
)


class CitingRow(NamedTuple):
    id: int
    number: str
    consequence: str


@dataclass(frozen=True)
class Action:
    record: Recommendation
    rows: list[CitingRow]
    priority: str
    overdue: bool
    # Why an unfinished action is in nobody's list, as a key of OWNER_WARNINGS, or "".
    unreached: str = ""

    @property
    def owner_warning(self) -> str:
        return str(OWNER_WARNINGS.get(self.unreached, ""))

    @property
    def priority_name(self) -> str:
        return str(PRIORITY_NAMES[self.priority])


class ActionFilters(serializers.Serializer[Any]):
    status = serializers.ChoiceField(STATUS_FILTERS, required=False)
    priority = serializers.ChoiceField(PRIORITIES, required=False)
    owner = serializers.CharField(required=False, help_text="The whole text, whatever its case and accents.")
    q = serializers.CharField(required=False, help_text="Words that the text or the owner must all hold.")
    overdue = serializers.BooleanField(required=False, help_text="Open or in progress, and past its date.")
    mine = serializers.BooleanField(required=False, help_text="Only those linked to the caller's account.")
    order = serializers.ChoiceField(
        ["number", "urgency"],
        required=False,
        help_text="`urgency`: overdue first and closed last, then by priority and date.",
    )


def read_filters(query: Mapping[str, Any]) -> dict[str, Any]:
    filters = ActionFilters(data={name: query[name] for name in query if query[name] != ""})
    if not filters.is_valid():
        raise Invalid(filters.errors)
    return dict(filters.validated_data)


def actions_of(records: Iterable[Recommendation]) -> list[Action]:
    """The priority is worked out when it is asked for, so it cannot fall behind a rating."""
    records = list(records)
    rows, priorities = defaultdict(list), dict[int, str]()
    for batch in batches([record.id for record in records]):
        priorities |= _priorities(batch, {record.study_id for record in records})
        citing = Row.objects.filter(recommendations__in=batch).order_by(*Row.WORKSHEET_ORDER)
        found = citing.values_list("recommendations", "id", "consequence", *NUMBER_FIELDS)
        for target, row_id, consequence, *number in found:
            rows[target].append(CitingRow(row_id, number_from(number), consequence))
    today = timezone.localdate()
    off = set(User.objects.filter(is_active=False).values_list("username", flat=True))
    return [
        Action(each, rows[each.id], priorities[each.id], _is_overdue(each, today), _unreached(each, off))
        for each in records
    ]


def narrowed(
    records: QuerySet[Recommendation], filters: Mapping[str, Any], user: User | None
) -> QuerySet[Recommendation]:
    """By the filters that the database can apply. Asked for as actions, the copies of one are listed once."""
    if status := filters.get("status"):
        records = records.filter(status__in=Recommendation.UNFINISHED if status == UNFINISHED else [status])
    if filters.get("mine"):
        records = records.filter(assignee=user.username) if user else records.none()
    if "owner" in filters:
        owners = records.order_by().values_list("owner", flat=True).distinct()
        records = records.filter(owner__in=[each for each in owners if fold(each) == fold(filters["owner"])])
    if "overdue" in filters:
        late = records.filter if filters["overdue"] else records.exclude
        records = late(status__in=Recommendation.UNFINISHED, due__lt=timezone.localdate())
    for word in fold(filters.get("q", "")).split()[:20]:
        records = records.filter(folded__contains=word)
    return each_once(records) if filters else records


class Listed(Sequence[Action]):
    """Actions in order. Only those that are looked at are read in full."""

    def __init__(self, records: QuerySet[Recommendation], found: list[Any]) -> None:
        self._records, self._ids = records.order_by(), [each.id for each in found]
        self.keys = [each.key for each in found]

    def __len__(self) -> int:
        return len(self._ids)

    def __iter__(self) -> Iterator[Action]:
        yield from self[:]

    def __getitem__(self, at: Any) -> Any:
        ids = self._ids[at] if isinstance(at, slice) else [self._ids[at]]
        records = {each.id: each for batch in batches(ids) for each in self._records.filter(pk__in=batch)}
        actions = actions_of(records[pk] for pk in ids if pk in records)
        return actions if isinstance(at, slice) else actions[0]


def listed(records: QuerySet[Recommendation], filters: Mapping[str, Any], user: User | None) -> Listed:
    chosen = narrowed(records, filters, user).prefetch_related(None).order_by("study", "number")
    found: list[Any] = list(chosen.values_list("id", "key", "study", "status", "due", named=True))
    by_urgency, today = filters.get("order") == "urgency", timezone.localdate()
    if not (by_urgency or "priority" in filters):
        return Listed(records, found)
    priorities: dict[int, str] = {}
    for batch in batches(found):
        priorities |= _priorities([each.id for each in batch], {each.study for each in batch})

    def urgency(each: Any) -> tuple[Any, ...]:
        """static/js/audit/listing.js sorts in the same way."""
        is_closed, rank = each.status not in Recommendation.UNFINISHED, PRIORITIES.index(priorities[each.id])
        return not _is_overdue(each, today), is_closed, rank, each.due or date.max

    found = [each for each in found if filters.get("priority") in (None, priorities[each.id])]
    return Listed(records, sorted(found, key=urgency) if by_urgency else found)


def _priorities(ids: Sequence[int], study_ids: Collection[int]) -> dict[int, str]:
    studies = Study.objects.only("matrix_definition").in_bulk(study_ids)

    @cache
    def tolerability(study_id: int, ratings: str) -> str | None:
        return tolerability_of(studies[study_id].risk_matrix, orjson.loads(ratings))

    citing = _CITING.rows([*ids])
    referred = _ratings_referred_to({same_as for _target, _study, same_as, _ratings in citing if same_as})
    risks = defaultdict(set)
    for target, study_id, same_as, ratings in citing:
        risks[target].add(tolerability(study_id, referred.get(same_as, "{}") if same_as else ratings))
    return {pk: priority_of(risks[pk]) for pk in ids}


def _ratings_referred_to(ids: Collection[int]) -> dict[int, str]:
    """By the id that a cross-reference holds, the ratings at the end of its chain."""
    found: dict[int, tuple[int | None, str]] = {}
    wanted = list(ids)
    while wanted:
        rows = (
            Row.objects.filter(pk__in=batch).values_list("id", "same_as", _RATINGS)
            for batch in batches(wanted)
        )
        found |= {pk: (onward, ratings) for batch in rows for pk, onward, ratings in batch}
        wanted = [*{found[pk][0] or pk for pk in wanted if pk in found} - found.keys()]
    referred = {}
    for row_id, (onward, ratings) in found.items():
        while onward in found:
            onward, ratings = found[onward]
        referred[row_id] = ratings
    return referred


def _is_overdue(record: Recommendation, today: date) -> bool:
    return record.status in Recommendation.UNFINISHED and record.due is not None and record.due < today


def _unreached(record: Recommendation, switched_off: set[str]) -> str:
    if record.status not in Recommendation.UNFINISHED or not record.owner:
        return ""
    return (
        "not_a_member" if not record.assignee else "switched_off" if record.assignee in switched_off else ""
    )
