from django import template

from accounts.models import User
from hazop.models import Study
from lopa.services.corrections import unread_corrections

register = template.Library()


@register.simple_tag
def corrections_to_read(study: Study, user: object) -> int:
    return unread_corrections(study, user) if isinstance(user, User) else 0
