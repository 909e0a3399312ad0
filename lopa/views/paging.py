"""Long lists are shown a page at a time, so that opening one does not grow with the study."""

from collections.abc import Sequence

from django.core.paginator import Page, Paginator
from django.http import QueryDict

from hazop.models import Study
from lopa.models import ConsequenceGroup, LopaScenario

SCENARIOS_A_PAGE, GROUPS_A_PAGE = 100, 25


def scenario_keys(study: Study) -> list[str]:
    """In worksheet order."""
    ordered = LopaScenario.objects.filter(study=study).order_by(*LopaScenario.WORKSHEET_ORDER)
    return list(ordered.values_list("key", flat=True))


def page_of_scenarios(study: Study, query: QueryDict) -> "Page[str]":
    return _page(scenario_keys(study), SCENARIOS_A_PAGE, query)


def page_of_groups(study: Study, query: QueryDict) -> "Page[str]":
    keys = ConsequenceGroup.objects.filter(study=study).order_by("position").values_list("key", flat=True)
    return _page(list(keys), GROUPS_A_PAGE, query)


def _page(keys: Sequence[str], size: int, query: QueryDict) -> "Page[str]":
    """The one with the key `at`, or else the one numbered `page`."""
    at = query.get("at", "")
    return Paginator(keys, size).get_page(keys.index(at) // size + 1 if at in keys else query.get("page"))
