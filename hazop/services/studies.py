"""Studies, and who may enter them."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.core import signing
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import ProtectedError
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.live.transport import announce_access_change
from hazop.methods.presets import PRESETS
from hazop.models import Invitation, Membership, Role, Study, has_role
from hazop.services.cleaning import clean_text
from hazop.services.errors import Closed, Forbidden, Invalid, Refused
from hazop.services.kinds import Kind, kind_of, register
from hazop.services.library import clean_library
from hazop.services.matrix_rules import clean_matrix
from hazop.services.wording import matrix_as_stored
from hazop.services.writer import Writer, writing

_FACILITATORS_ONLY = {"method", "matrix", "matrix_definition"}
_MOST_EXTRA_COLUMNS = 200


@register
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


@register
class MembershipKind(Kind[Membership]):
    name = "membership"
    model = Membership
    inputs = ("user", "role")
    role = Role.FACILITATOR
    content = False

    def allows(self, writer: Writer, record: Membership, fields: Collection[str] | None) -> bool:
        leaves = fields is None and record.user_id == writer.user.id
        return leaves or super().allows(writer, record, fields)

    def read(self, record: Membership, name: str) -> Any:
        return record.user.username if name == "user" else super().read(record, name)

    def clean(self, writer: Writer, record: Membership, name: str, value: Any) -> Any:
        if name != "user":
            return super().clean(writer, record, name, value)
        user = User.objects.filter(username__iexact=clean_text(value), is_active=True).first()
        if user is None:
            raise ValidationError(_("There is no user “%(name)s”.") % {"name": clean_text(value)[:80]})
        if Membership.objects.filter(study=writer.study, user=user).exclude(pk=record.id).exists():
            raise ValidationError(_("“%(name)s” is already a member.") % {"name": user.username})
        return user

    def prepare(self, writer: Writer, record: Membership, changed: Collection[str]) -> None:
        if record.role != Role.FACILITATOR:
            self.check_deletion(writer, record)

    def check_deletion(self, writer: Writer, record: Membership) -> None:
        facilitators = Membership.objects.filter(study=writer.study, role=Role.FACILITATOR)
        if not facilitators.exclude(pk=record.id).exists():
            raise Invalid({"role": _("A study needs at least one facilitator.")})


@register
class InvitationKind(Kind[Invitation]):
    name = "invitation"
    model = Invitation
    inputs = ("role", "expires")
    role = Role.FACILITATOR
    content = False

    def prepare(self, writer: Writer, record: Invitation, changed: Collection[str]) -> None:
        if "expires" in changed and record.expires <= timezone.now():
            raise Invalid({"expires": _("The expiry must be in the future.")})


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


def invitation_secret(invitation: Invitation) -> str:
    """Signed, not stored: the change log, which every member reads, cannot give it away."""
    return signing.Signer(salt="invitation", sep="~").sign(f"{invitation.id}.{invitation.key}")


def find_invitation(secret: str) -> Invitation | None:
    try:
        number, _dot, key = signing.Signer(salt="invitation", sep="~").unsign(secret).partition(".")
    except signing.BadSignature:
        return None
    return Invitation.valid().select_related("study").filter(pk=number, key=key).first()


def accept_invitation(invitation: Invitation, user: User) -> None:
    """Joins, or raises a member's role. The invitation stands in for the facilitator's permission."""
    with transaction.atomic():
        membership, joined = Membership.objects.get_or_create(
            study=invitation.study, user=user, defaults={"role": invitation.role}
        )
        with writing(user, invitation.study_id) as writer:
            if joined:
                writer.log_creation(membership)
            elif not has_role(membership.role, invitation.role):
                writer.derive([(membership, {"role": invitation.role})], derived=False)
