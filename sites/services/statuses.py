"""Where each study stands in its round of revalidations."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any, NamedTuple

from django.utils.translation import pgettext_lazy

from hazop.services.sites import superseded

STATUS_FIELDS = ("id", "title", "closed", "completed_on", "revalidation_due", "origin")
STATUSES = {
    "in_progress": pgettext_lazy("study", "In progress"),
    "completed": pgettext_lazy("study", "Completed"),
    "revalidating": pgettext_lazy("study", "Being revalidated"),
    "revalidated": pgettext_lazy("study", "Revalidated"),
}
# From the most pressing.
DUE_STATES = ("overdue", "undated", "soon", "")
_SOON = timedelta(days=365)


class StudyStatus(NamedTuple):
    study: Any
    status: str
    due: str

    @property
    def label(self) -> str:
        return str(STATUSES[self.status])


def statuses_of(studies: Sequence[Any], today: date) -> list[StudyStatus]:
    """`studies` have STATUS_FIELDS. A study stays due until a revalidation of it is completed."""
    origins = {each.id: each.origin.get("study") for each in studies if each.origin}
    followed, renewed = superseded(studies), set()
    for each in filter(_is_completed, studies):
        earlier = origins.get(each.id)
        while earlier and earlier not in renewed:
            renewed.add(earlier)
            earlier = origins.get(earlier)

    def status(study: Any) -> StudyStatus:
        if study.id in renewed:
            return StudyStatus(study, "revalidated", "")
        name = (
            "revalidating" if study.id in followed else "completed" if _is_completed(study) else "in_progress"
        )
        due = study.revalidation_due
        if due is None:
            return StudyStatus(study, name, "undated" if _is_completed(study) else "")
        return StudyStatus(study, name, "overdue" if due < today else "soon" if due <= today + _SOON else "")

    def urgency(each: StudyStatus) -> tuple[Any, ...]:
        due = each.study.revalidation_due or date.min
        return DUE_STATES.index(each.due), each.status == "revalidated", due, each.study.title, each.study.id

    return sorted(map(status, studies), key=urgency)


def _is_completed(study: Any) -> bool:
    return bool(study.closed or study.completed_on)
