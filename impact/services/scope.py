from typing import Any, NamedTuple

from django.db.models import QuerySet

from accounts.models import User
from hazop.models import Site, Study
from hazop.services.sites import hidden_studies, site_for, studies_in


class Scope(NamedTuple):
    """The studies that a question is put to. `left_out` goes into its answer."""

    studies: QuerySet[Study]
    site: Site | None
    left_out: dict[str, int]


def scope_of(user: User, site_id: Any = None) -> Scope:
    """All of the user's studies, or those in one of their sites."""
    if not site_id:
        return Scope(Study.objects.visible_to(user), None, {})
    site = site_for(user, site_id, field="site")
    return Scope(studies_in(site, user), site, {"hidden_studies": hidden_studies(site, user)})
