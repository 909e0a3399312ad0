"""Storing what lives outside any study, and so has a `version` and a `changed` time in place of a log."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Model, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.models import SiteMember, Study
from hazop.services.cleaning import clean_value
from hazop.services.errors import Invalid, Missing, unknown_fields
from hazop.services.turns import a_turn
from sites.models import Removal

M = TypeVar("M", bound=Model)


def found(records: QuerySet[M], pk: Any, field: str, message: str) -> M:
    """The one of `records` that an input names."""
    text = str(pk)
    if not (text.isascii() and text.isdigit() and len(text) < 19):
        raise Invalid({field: _("This needs an id.")})
    if record := records.filter(pk=text).first():
        return record
    raise Missing(message, field)


def study_for(user: User, study_id: Any, field: str = "study") -> Study:
    message = _("There is no such %(field)s among your studies.") % {"field": "study"}
    return found(Study.objects.visible_to(user), study_id, field, message)


def assign(record: Any, values: Mapping[str, Any], names: Collection[str]) -> None:
    """Cleans `values` as a study's inputs are cleaned, and sets them."""
    errors = unknown_fields(values, names)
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


@contextmanager
def rehearsal() -> Iterator[None]:
    """Whatever is written inside is taken back."""
    with a_turn(steps_aside=True):
        yield
        transaction.set_rollback(True)
