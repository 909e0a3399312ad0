"""An import's warnings stay with its study until someone clears them."""

from collections.abc import Collection
from datetime import datetime
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.services.access import require_editor
from hazop.services.errors import Closed, Invalid
from hazop.services.writer import writing
from importing.messages import worded
from importing.models import ImportRecord


def listed_warnings(record: ImportRecord) -> list[dict[str, Any]]:
    """In words. An `id` is unique in the study."""
    return [
        worded(each)
        | {
            "id": f"{record.id}-{at}",
            "cleared_by": each.get("cleared_by", ""),
            "cleared": each.get("cleared") and datetime.fromisoformat(each["cleared"]),
        }
        for at, each in enumerate(record.warnings, 1)
    ]


def open_count(study_id: int) -> int:
    return sum(ImportRecord.objects.filter(study=study_id).values_list("open_warnings", flat=True))


def clear_warnings(user: User, study_id: int, ids: Collection[str] | None, *, cleared: bool = True) -> None:
    """All of them, where `ids` is None. A cleared warning is kept, with who cleared it and when."""
    with writing(user, study_id) as writer:
        require_editor(writer)
        if writer.study.closed:
            raise Closed
        unknown = set(ids or ())
        for record in ImportRecord.objects.filter(study=study_id):
            for at, warning in enumerate(record.warnings, 1):
                unknown.discard(name := f"{record.id}-{at}")
                if (ids is None or name in ids) and bool(warning.get("cleared")) != cleared:
                    warning["cleared_by"] = user.username if cleared else ""
                    warning["cleared"] = timezone.now().isoformat() if cleared else None
            record.save()
        if unknown:
            raise Invalid({"warnings": _("This study has no warning “%(id)s”.") % {"id": min(unknown)[:40]}})
