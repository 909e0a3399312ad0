"""What has changed since a moment, as the log has it, for programs that keep a copy."""

from datetime import datetime
from typing import Any

from django.db.models import Q, QuerySet

from accounts.models import User
from hazop.models import Change, Edit, Study
from hazop.models.log import DeletedStudy
from hazop.services.kinds import Kind


def updated_since(
    records: QuerySet[Any], kind: Kind[Any], user: User, studies: QuerySet[Study], moment: datetime
) -> QuerySet[Any]:
    """Recalculations count, and so does all of a study that the user has joined since."""
    if kind.model is Study:
        return records.filter(changed__gte=moment)
    changes = _changes_since(studies, moment)
    joined = changes.filter(kind="membership", after__user=user.username).values("study")
    return records.filter(Q(pk__in=changes.filter(kind=kind.name).values("record_id")) | Q(study__in=joined))


def deleted_since(kind: Kind[Any], user: User, studies: QuerySet[Study], moment: datetime) -> list[int]:
    """The ids that went and have not come back. A study also goes when the user is taken out of it."""
    if kind.model is Study:
        deleted = DeletedStudy.objects.filter(user=user, time__gte=moment).values_list("study_id", flat=True)
        left = _changes_since(
            Study.objects.exclude(pk__in=Study.objects.visible_to(user).values("id")), moment
        )
        left = left.filter(kind="membership", before__user=user.username)
        return sorted({*deleted, *left.values_list("study", flat=True)})
    deletions = _changes_since(studies, moment).filter(kind=kind.name, action=Change.Action.DELETE)
    gone = deletions.exclude(record_id__in=kind.objects.filter(study__in=studies.values("id")).values("id"))
    return sorted(set(gone.values_list("record_id", flat=True)))


def _changes_since(studies: QuerySet[Study], moment: datetime) -> QuerySet[Change]:
    edits = Edit.objects.filter(study__in=studies.filter(changed__gte=moment).values("id"), time__gte=moment)
    return Change.objects.filter(edit__in=edits.values("id"))
