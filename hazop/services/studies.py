"""A study's own fields, its making and its deletion."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import PROTECT
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.live.transport import announce_access_change
from hazop.methods import tags
from hazop.methods.presets import PRESETS
from hazop.models import Change, Membership, Role, Study, has_role
from hazop.models.log import DeletedStudy
from hazop.services.cleaning import clean_text
from hazop.services.discarding import hide_and_discard
from hazop.services.errors import Closed, Forbidden, Refused
from hazop.services.form_rules import MOST_OWN_COLUMNS, follow_extra_columns, follow_form, patched_form
from hazop.services.kinds import Kind
from hazop.services.library import clean_library
from hazop.services.matrix_rules import clean_matrix
from hazop.services.sites import sites_of, usual_due_date
from hazop.services.turns import a_turn
from hazop.services.wording import matrix_as_stored
from hazop.services.writer import Writer
from hazop.study_methods.rewording import speaking

_FACILITATORS_ONLY = {"method", "matrix", "matrix_definition", "separate_verifier", "tag_pattern", "site_id"}
# Where the study is kept and when it is due. They change none of its findings.
_FILING = ("site_id", "completed_on", "revalidation_due", "external_id")
_MOST_CHANGES_AT_ONCE = 1500

# Other ways to start a study, by the field that asks for one. Each takes the values as `new_study` does.
Starter = Callable[[User, Mapping[str, Any]], AbstractContextManager[Writer]]
STARTERS: dict[str, Starter] = {}


class StudyKind(Kind[Study]):
    name = "study"
    model = Study
    inputs = (
        *("title", "method", "site", "scope", "team", "assumptions", "moc_reference"),
        *(
            "matrix",
            "matrix_definition",
            "library",
            "extra_columns",
            "form",
            "tag_pattern",
            "separate_verifier",
        ),
        *_FILING,
    )
    results = ("closed", "origin", "departed_tags")
    wordless = ("site_id",)

    def allows_when_closed(self, change: Change) -> bool:
        return set(change.after) <= set(_FILING)

    def allows(self, writer: Writer, record: Study, fields: Collection[str] | None) -> bool:
        if fields is None:
            return False
        return has_role(writer.role, Role.FACILITATOR if _FACILITATORS_ONLY & set(fields) else Role.EDITOR)

    def clean(self, writer: Writer, record: Study, name: str, value: Any) -> Any:
        if name == "form":
            return patched_form(record, value)
        value = super().clean(writer, record, name, None if name == "site_id" and value == "" else value)
        if name == "site_id":
            return _site_id(writer, value)
        if name == "matrix_definition":
            return matrix_as_stored(clean_matrix(value))
        if name == "tag_pattern":
            return _tag_pattern(value)
        if name == "library":
            return clean_library(value)
        if name == "extra_columns":
            if len(value) > MOST_OWN_COLUMNS:
                raise ValidationError(_("A study has at most %d extra columns.") % MOST_OWN_COLUMNS)
            return list(dict.fromkeys(filter(None, map(clean_text, value))))
        return value

    def prepare(self, writer: Writer, record: Study, changed: Collection[str]) -> None:
        if "matrix" in changed and "matrix_definition" not in changed:
            record.matrix_definition = PRESETS[record.matrix]()
        if "extra_columns" in changed:
            follow_extra_columns(record)
        if "form" in changed:
            follow_form(record)
        if not writer.reverses and {"site_id", "completed_on", "revalidation_due"} & set(changed):
            _follow_completion(record, changed)
        vars(record).pop("risk_matrix", None)


def _site_id(writer: Writer, site_id: int | None) -> int | None:
    if writer.imports:
        return None
    if site_id in (None, writer.study.site_id):
        return site_id
    if not sites_of(writer.user).filter(pk=site_id).exists():
        raise ValidationError(_("There is no such site among your sites."))
    return site_id


def _follow_completion(study: Study, changed: Collection[str]) -> None:
    """The due date follows the completion and the site, unless someone chose another."""
    was = Study.objects.filter(pk=study.id).first() if study.id else None
    follows = was and "revalidation_due" not in changed and was.revalidation_due == usual_due_date(was)
    if follows or study.revalidation_due is None:
        study.revalidation_due = usual_due_date(study)


def _tag_pattern(text: str) -> str:
    try:
        tags.grammar(text)
    except ValueError:
        raise ValidationError(
            _("Write a tag pattern with @ for a letter and # for a digit, like ##@@@###.")
        ) from None
    return text


@contextmanager
def new_study(user: User, values: Mapping[str, Any]) -> Iterator[Writer]:
    """A writer on a study that exists only if the block ends well."""
    with a_turn(steps_aside=True):
        study = Study(matrix_definition=PRESETS[Study().matrix]())
        study.role = Role.FACILITATOR
        study.save()
        writer = Writer(study, user)
        if "method" in values:
            # First, because the form is checked against the method's.
            writer.update(study, {"method": values["method"]})
            if study.study_method.needs_its_matrix:
                values = {"matrix": study.study_method.matrix, **values}
        if "matrix" in values:
            # First, so that a definition sent with it is merged into that preset.
            writer.update(study, {"matrix": values["matrix"]})
        writer.update(study, {"title": "", **values})
        writer.changes.clear()
        study.version = 1
        study.save(update_fields=["version"])
        writer.log_creation(study)
        writer.create(Membership, {"user": user.username, "role": Role.FACILITATOR})
        with speaking(study.method):
            yield writer
            writer.finish()


def delete_study(writer: Writer) -> None:
    if writer.role != Role.FACILITATOR:
        raise Forbidden
    if writer.study.closed:
        raise Closed
    study = writer.study
    relations: Any = Study._meta.related_objects
    protected = (each for each in relations if each.on_delete is PROTECT)
    if any(
        each.related_model._base_manager.filter(**{each.field.name: study}).exists() for each in protected
    ):
        raise Refused(_("This study has records that must be kept, so it cannot be deleted."))
    # Former members too, whose removal the log can then no longer tell of.
    removals: Any = study.changes.filter(kind="membership", action="delete").values_list("before", flat=True)
    former = User.objects.filter(username__in=[before["user"] for before in removals]).values_list(
        "id", flat=True
    )
    members = {*study.membership_set.values_list("user", flat=True), *former}
    DeletedStudy.objects.bulk_create(DeletedStudy(user_id=user, study_id=study.id) for user in members)
    if max(study.sequence, study.row_set.count()) > _MOST_CHANGES_AT_ONCE:
        hide_and_discard(study)
    else:
        Study.objects.filter(pk=study.id).delete()
    announce_access_change(study=writer.study.id)
