"""Corrections to stored studies that need today's code, so that a migration cannot make them."""

from collections.abc import Callable

from django.db import transaction

from hazop.models import Edit, Membership, Role
from hazop.models.log import Repair
from hazop.services.writer import Writer, writing

# By a name that never changes. Each is called once for every study, and must bear being called again.
REPAIRS: dict[str, Callable[[Writer], None]] = {}


def make_repairs() -> None:
    """After migrating, and after restoring a backup, which says for itself what it has had."""
    made = set(Repair.objects.values_list("name", flat=True))
    due = {name: repair for name, repair in REPAIRS.items() if name not in made}
    if not due:
        return
    facilitators = Membership.objects.filter(role=Role.FACILITATOR).select_related("user").order_by("-id")
    for study_id, user in {each.study_id: each.user for each in facilitators}.items():
        with writing(user, study_id) as writer:
            writer.edit.purpose = Edit.Purpose.REPAIR
            for repair in due.values():
                repair(writer)
                writer.settle()
    with transaction.atomic():
        for name in due:
            Repair.objects.get_or_create(name=name)
