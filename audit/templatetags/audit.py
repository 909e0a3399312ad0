from collections.abc import Sequence

from django import template

from accounts.models import User
from audit.links import cell_link
from audit.views.actions import actions_for
from hazop.services.actions import UNFINISHED, Action

register = template.Library()
register.simple_tag(cell_link)


@register.simple_tag
def unfinished_actions(user: User) -> Sequence[Action]:
    return actions_for(user, {"status": UNFINISHED})
