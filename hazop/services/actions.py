"""The register of recommendations: each with its rows and priority, filtered, the most pressing first."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from rest_framework import serializers

from accounts.models import User
from hazop.methods.text import fold
from hazop.methods.urgency import PRIORITIES, priority_of, tolerability_of
from hazop.models import Recommendation, Row, Study
from hazop.services.bulk import batches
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

    @property
    def urgency(self) -> tuple[Any, ...]:
        """static/js/audit/listing.js sorts in the same way."""
        record = self.record
        is_closed = record.status not in Recommendation.UNFINISHED
        rank = PRIORITIES.index(self.priority)
        return not self.overdue, is_closed, rank, record.due or date.max, record.study_id, record.number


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
    studies = Study.objects.only("matrix_definition").in_bulk({record.study_id for record in records})
    rows, risks = defaultdict(list), defaultdict(list)
    referred = _ratings_referred_to(list(studies))
    for batch in batches([record.id for record in records]):
        citing = Row.objects.filter(recommendations__in=batch).order_by(*Row.WORKSHEET_ORDER)
        found = citing.values_list(
            "recommendations", "study", "id", "consequence", "ratings", "same_as", *NUMBER_FIELDS
        )
        for target, study_id, row_id, consequence, ratings, same_as, *number in found:
            rows[target].append(CitingRow(row_id, number_from(number), consequence))
            rated = referred.get(same_as, {}) if same_as else ratings
            risks[target].append(tolerability_of(studies[study_id].risk_matrix, rated))
    today = timezone.localdate()
    off = set(User.objects.filter(is_active=False).values_list("username", flat=True))
    return [
        Action(
            each, rows[each.id], priority_of(risks[each.id]), _is_overdue(each, today), _unreached(each, off)
        )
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


def listed(
    records: QuerySet[Recommendation], filters: Mapping[str, Any], user: User | None
) -> Sequence[Action]:
    actions = actions_of(narrowed(records, filters, user).order_by("study", "number"))
    if "priority" in filters:
        actions = [action for action in actions if action.priority == filters["priority"]]
    return (
        sorted(actions, key=lambda action: action.urgency) if filters.get("order") == "urgency" else actions
    )


def _ratings_referred_to(study_ids: list[int]) -> dict[int, Any]:
    """By the id that a cross-reference holds, the ratings at the end of its chain."""
    targets = Row.objects.filter(study__in=study_ids, same_as__isnull=False).values("same_as")
    found = {
        each[0]: each[1:]
        for each in Row.objects.filter(pk__in=targets).values_list("id", "same_as", "ratings")
    }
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
