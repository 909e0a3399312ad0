"""Who may enter a study."""

from collections.abc import Collection
from typing import Any

from django.core import signing
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.dispatch import receiver
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.charges import Charge
from accounts.models import User
from accounts.signals import charge_handed_over, charges_asked_for
from hazop.models import Change, Invitation, Membership, Role, Study, has_role
from hazop.services.cleaning import clean_text
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind
from hazop.services.turns import a_turn, claim_study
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
        if not record._state.adding and record.role != Role.FACILITATOR:
            self.check_deletion(writer, record)

    def check_deletion(self, writer: Writer, record: Membership) -> None:
        """A facilitator whose account is switched off does not count."""
        able = set(_able_facilitators().filter(study=writer.study).values_list("id", flat=True))
        if able == {record.id}:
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
    with a_turn(steps_aside=True):
        claim_study(invitation.study_id)
        if is_withdrawn_from(invitation, user):
            return
        membership, joined = Membership.objects.get_or_create(
            study=invitation.study, user=user, defaults={"role": invitation.role}
        )
        with writing(user, invitation.study_id) as writer:
            if joined:
                writer.log_creation(membership)
            elif not has_role(membership.role, invitation.role):
                writer.derive([(membership, {"role": invitation.role})], derived=False)


def is_withdrawn_from(invitation: Invitation, user: User) -> bool:
    """Whether a facilitator has demoted or removed this person since the link was made."""
    log = Change.objects.filter(study=invitation.study_id).select_related("edit").order_by("sequence")
    made = (
        log.filter(kind="invitation", record_id=invitation.id).values_list("sequence", flat=True).first() or 0
    )
    names = dict(Membership.objects.filter(study=invitation.study_id).values_list("id", "user__username"))
    # Backwards, since a change of role does not say whose it was.
    for change in log.filter(kind="membership", sequence__gt=made).reverse():
        old, new = change.before or {}, change.after or {}
        name = names[change.record_id] = old.get("user", names.get(change.record_id, ""))
        is_lowered = "user" in old or ("role" in old and not has_role(new["role"], old["role"]))
        if name == user.username and is_lowered and change.edit.user_id != user.id:
            return True
    return False


@receiver(charges_asked_for)
def _sole_charges(user: User, **signal: Any) -> list[Charge]:
    led = Study.objects.filter(membership_set__user=user, membership_set__role=Role.FACILITATOR)
    alone = led.exclude(pk__in=_able_facilitators().exclude(user=user).values("study")).order_by("title")
    charges = {pk: Charge(pk, title, []) for pk, title in alone.values_list("id", "title")}
    others = Membership.objects.filter(study__in=charges, user__is_active=True).exclude(user=user)
    for study_id, name in others.order_by("id").values_list("study", "user__username"):
        charges[study_id].successors.append(name)
    return list(charges.values())


@receiver(charge_handed_over)
def _hand_over(administrator: User, study: int, successor: str, **signal: Any) -> None:
    """The log names the administrator, who still does not get into the study."""
    with a_turn(steps_aside=True):
        claim_study(study)
        membership = Membership.objects.get(study=study, user__username=successor)
        with writing(membership.user, study) as writer:
            writer.edit.user = administrator
            writer.derive([(membership, {"role": Role.FACILITATOR.value})], derived=False)


def _able_facilitators() -> QuerySet[Membership]:
    return Membership.objects.filter(role=Role.FACILITATOR, user__is_active=True)
