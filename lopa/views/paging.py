"""Long lists are shown a page at a time, so that opening one does not grow with the study."""

from collections.abc import Sequence

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, QueryDict

from hazop.models import Study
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


def page_of(keys: Sequence[str], size: int, query: QueryDict) -> "Page[str]":
    """The one with the key `at`, or else the one numbered `page`."""
    at = query.get("at", "")
    return Paginator(keys, size).get_page(keys.index(at) // size + 1 if at in keys else query.get("page"))


def about_page(page: "Page[str]") -> dict[str, int]:
    """What the pager of static/js/lopa/pager.js takes."""
    whole = {"pages": page.paginator.num_pages, "count": page.paginator.count}
    return whole | {"number": page.number, "first": page.start_index(), "last": page.end_index()}


def place_in_list(request: HttpRequest) -> dict[str, str]:
    return {name: request.GET.get(name, "") for name in ("page", "at") if name in request.GET}
