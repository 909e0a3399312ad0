"""A study's own fields, its making and its deletion."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.live.transport import announce_access_change
from hazop.methods.presets import PRESETS
from hazop.models import Membership, Role, Study, has_role
from hazop.services.cleaning import clean_text
from hazop.services.errors import Closed, Forbidden, Refused
from hazop.services.kinds import Kind, kind_of
from hazop.services.library import clean_library
from hazop.services.matrix_rules import clean_matrix
from hazop.services.wording import matrix_as_stored
from hazop.services.writer import Writer

_FACILITATORS_ONLY = {"method", "matrix", "matrix_definition"}
_MOST_EXTRA_COLUMNS = 200


class StudyKind(Kind[Study]):
    name = "study"
    model = Study
    inputs = (
        *("title", "method", "site", "scope", "team", "assumptions"),
        *("matrix", "matrix_definition", "library", "extra_columns"),
    )
    results = ("closed", "origin")

    def allows(self, writer: Writer, record: Study, fields: Collection[str] | None) -> bool:
        if fields is None:
            return False
        return has_role(writer.role, Role.FACILITATOR if _FACILITATORS_ONLY & set(fields) else Role.EDITOR)

    def clean(self, writer: Writer, record: Study, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "matrix_definition":
            return matrix_as_stored(clean_matrix(value))
        if name == "library":
            return clean_library(value)
        if name == "extra_columns":
            if len(value) > _MOST_EXTRA_COLUMNS:
                raise ValidationError(_("A study has at most %d extra columns.") % _MOST_EXTRA_COLUMNS)
            return list(dict.fromkeys(filter(None, map(clean_text, value))))
        return value

    def prepare(self, writer: Writer, record: Study, changed: Collection[str]) -> None:
        if "matrix" in changed and "matrix_definition" not in changed:
            record.matrix_definition = PRESETS[record.matrix]()
        vars(record).pop("risk_matrix", None)


@contextmanager
def new_study(user: User, values: Mapping[str, Any]) -> Iterator[Writer]:
    """A writer on a study that exists only if the block ends well."""
    with transaction.atomic():
        study = Study(matrix_definition=PRESETS[Study().matrix]())
        study.role = Role.FACILITATOR
        study.save()
        writer = Writer(study, user)
        if "matrix" in values:
            # First, so that a definition sent with it is merged into that preset.
            writer.update(study, {"matrix": values["matrix"]})
        writer.update(study, {"title": "", **values})
        writer.changes.clear()
        study.version = 1
        study.save(update_fields=["version"])
        writer.log_creation(study)
        writer.create(Membership, {"user": user.username, "role": Role.FACILITATOR})
        yield writer
        writer.finish()


def delete_study(writer: Writer) -> None:
    if writer.role != Role.FACILITATOR:
        raise Forbidden
    if writer.study.closed:
        raise Closed
    try:
        kind_of(Study).objects.filter(pk=writer.study.id).delete()
    except ProtectedError:
        raise Refused(_("This study has records that must be kept, so it cannot be deleted.")) from None
    announce_access_change(study=writer.study.id)
