"""Storing what lives outside any study, and so has a `version` and a `changed` time in place of a log."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from hazop.models import SiteMember
from hazop.services.cleaning import clean_value
from hazop.services.errors import Invalid
from sites.models import Removal


def assign(record: Any, values: Mapping[str, Any], names: Collection[str]) -> None:
    """Cleans `values` as a study's inputs are cleaned, and sets them."""
    errors: dict[str, Any] = {
        str(name)[:80]: _("There is no such field to write.") for name in values if name not in names
    }
    for name in filter(values.__contains__, names):
        try:
            setattr(record, name, clean_value(record._meta.get_field(name), values[name], record))
        except ValidationError as error:
            errors[name] = error.messages
    if errors:
        raise Invalid(errors)


def store(record: Any) -> None:
    record.version += bool(record.pk)
    record.changed = timezone.now()
    record.save()


def members_of(site_id: int | None) -> list[int]:
    return list(SiteMember.objects.filter(site=site_id).values_list("user", flat=True))


def note_removal(records: QuerySet[Any], users: Iterable[int]) -> None:
    """So that `updated_since` can tell these users."""
    ids, model = list(records.values_list("id", flat=True)), records.model.__name__
    Removal.objects.bulk_create(
        Removal(user_id=user, model=model, record_id=pk) for user in users for pk in ids
    )


def remove(record: Any, users: Iterable[int]) -> None:
    note_removal(type(record).objects.filter(pk=record.pk), users)
    record.delete()
