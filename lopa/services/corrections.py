"""Telling a study's members which stored results an upgrade changed, and why."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import Exists, OuterRef
from django.utils import translation
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.models import Study
from hazop.services.bulk import batches
from hazop.services.writer import Writer
from lopa.models import Correction, CorrectionsRead


class Told(NamedTuple):
    """In the active language. Where `before` and `after` read the same, there is nothing to tell."""

    record_id: int
    name: str
    before: str
    after: str
    why: str


def tell(
    writer: Writer, kind: str, field: str, describe: Callable[[Mapping[int, Any]], Iterable[Told]]
) -> None:
    """`describe` takes, by id, what `field` held before this edit. Calling again replaces what was told."""
    writer.settle()
    before: dict[int, Any] = {}
    for change in writer.changes:
        if change.kind == kind and change.before and field in change.before:
            before.setdefault(change.record_id, change.before[field])
    words: dict[int, dict[str, Any]] = {}
    for language, _name in settings.LANGUAGES if before else ():
        with translation.override(language):
            for each in describe(before):
                if each.before != each.after:
                    why = each.why or _("It was worked out again under corrected rules.")
                    told = {"name": each.name, "before": each.before, "after": each.after, "why": why}
                    words.setdefault(each.record_id, {})[language] = told
    same: dict[str, Any] = {"study": writer.study, "time": writer.edit.time, "kind": kind}
    Correction.objects.filter(**same).delete()
    for batch in batches(list(words)):
        Correction.objects.bulk_create(
            Correction(**same, record_id=each, words=words[each]) for each in batch
        )


def corrections_of(study: Study) -> list[dict[str, Any]]:
    """Each is {kind, id, time, name, before, after, why}."""
    language = translation.get_language()
    return [
        {"kind": each.kind, "id": each.record_id, "time": each.time}
        | (each.words.get(language) or next(iter(each.words.values())))
        for each in study.corrections.order_by("-time", "id")
    ]


def unread_corrections(study: Study, user: User) -> int:
    read = CorrectionsRead.objects.filter(study=study, user=user, time__gte=OuterRef("time"))
    return study.corrections.filter(~Exists(read)).count()


def mark_read(study: Study, user: User) -> None:
    if unread_corrections(study, user):
        CorrectionsRead.objects.create(study=study, user=user)
