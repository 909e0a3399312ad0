from typing import Any

from django import template

from hazop.models import Study
from revisions.models import Closure
from revisions.services.reviews import progress

register = template.Library()


@register.simple_tag
def latest_closure(study: Study) -> Closure | None:
    return Closure.objects.filter(study=study).order_by("id").last()


@register.simple_tag
def review_progress(study: Study) -> dict[str, Any]:
    counts = progress(study)
    done = counts["confirmed"] + counts["changed"]
    return counts | {"done": done, "total": done + counts["pending"]}
