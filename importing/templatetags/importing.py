from django import template

from hazop.extensions import for_members
from hazop.models import Study
from importing.notes import open_count

register = template.Library()


@register.simple_tag
def open_import_warnings(study: Study) -> int:
    return open_count(study.id) if for_members(study) else 0
