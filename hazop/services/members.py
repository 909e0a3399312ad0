"""Who may enter a study."""

from collections.abc import Collection
from typing import Any

from django.core import signing
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.models import Invitation, Membership, Role, has_role
from hazop.services.cleaning import clean_text
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind
from hazop.services.writer import Writer, writing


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


class InvitationKind(Kind[Invitation]):
    name = "invitation"
    model = Invitation
    inputs = ("role", "expires")
    role = Role.FACILITATOR
    content = False

    def prepare(self, writer: Writer, record: Invitation, changed: Collection[str]) -> None:
        if "expires" in changed and record.expires <= timezone.now():
            raise Invalid({"expires": _("The expiry must be in the future.")})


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
