from collections.abc import Collection

from accounts.models import User
from hazop.models import Study


def latest_sequences(
    user: User | None, study_ids: Collection[int], invitations: Collection[int] = ()
) -> dict[int, int]:
    """Of these studies, the ones that a viewer may follow now, and how far the log of each has got."""
    if user and not User.objects.filter(pk=user.pk, is_active=True).exists():
        return {}
    return dict(
        Study.objects.visible_to(user, invitations).filter(pk__in=study_ids).values_list("id", "sequence")
    )
