from collections.abc import Collection

from django.contrib.sessions.models import Session
from django.db.models import Exists
from django.utils import timezone

from accounts.models import User
from hazop.models import Role, Study, has_role
from hazop.services.errors import Forbidden
from hazop.services.writer import Writer


def session_holds(key: str | None, user: User | None) -> bool:
    """`user` is as they were when a stream began. A new password signs out every other browser."""
    session = Session.objects.filter(pk=key, expire_date__gt=timezone.now())
    if user is None:
        return session.exists()
    unchanged = User.objects.filter(
        pk=user.pk, is_active=True, password=user.password, times_switched_off=user.times_switched_off
    )
    return session.filter(Exists(unchanged)).exists()


def latest_sequences(
    user: User | None, study_ids: Collection[int], invitations: Collection[int] = ()
) -> dict[int, int]:
    """Of these studies, the ones that a viewer may follow now, and how far the log of each has got."""
    return dict(
        Study.objects.visible_to(user, invitations).filter(pk__in=study_ids).values_list("id", "sequence")
    )


def require_editor(writer: Writer) -> None:
    """For an action on many records, which must refuse a viewer even when it finds none to change."""
    if not has_role(writer.role, Role.EDITOR):
        raise Forbidden
