"""The pages of scenarios and of bow-ties."""

from django.core.paginator import Page
from django.http import QueryDict

from hazop.models import Study
from hazop.views.paging import page_of
from lopa.models import ConsequenceGroup, LopaScenario

SCENARIOS_A_PAGE, GROUPS_A_PAGE = 100, 25


def scenario_keys(study: Study) -> list[str]:
    """In worksheet order."""
    ordered = LopaScenario.objects.filter(study=study).order_by(*LopaScenario.WORKSHEET_ORDER)
    return list(ordered.values_list("key", flat=True))


def page_of_scenarios(study: Study, query: QueryDict) -> "Page[str]":
    return page_of(scenario_keys(study), SCENARIOS_A_PAGE, query)


def page_of_groups(study: Study, query: QueryDict) -> "Page[str]":
    keys = ConsequenceGroup.objects.filter(study=study).order_by("position").values_list("key", flat=True)
    return page_of(list(keys), GROUPS_A_PAGE, query)
