from collections import Counter
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from hazop.models import Site
from hazop.services.errors import Invalid
from hazop.services.kinds import Values
from hazop.services.sites import hidden_studies
from hazop.views.access import member
from hazop.views.sites import in_site
from impact.services.asking import clean_hours, clean_tags
from impact.services.assessing import assess
from impact.services.ranking import ranked_devices
from lopa.services.verdicts import worded

DEVICES_A_PAGE = 100
# What fits on one sheet with the signatures. Scenarios that miss their target are printed however many.
_LINES_A_SHEET = 9


def shown(assessment: Values) -> dict[str, Any]:
    """What impact/assessment.html takes."""
    scenarios = [each | _judged(each) for each in assessment["scenarios"]]
    counts = Counter(each["standing"] for each in scenarios)
    exposed = [each for each in scenarios if each["standing"] not in ("holds", "unchanged")]
    rows = sorted(assessment["rows"], key=lambda each: not each["unprotected"])
    room = max(_LINES_A_SHEET - len(exposed), 0)
    rows_printed = max(room, sum(each["unprotected"] for each in rows))
    others_printed = max(room - len(rows), 0)
    chances = [each["added_chance"] for each in scenarios if each["added_chance"]]
    return {
        "assessment": assessment,
        "hidden_studies": assessment["hidden_studies"],
        "time": datetime.fromisoformat(assessment["time"]),
        "in_force": [
            each | {"ends": datetime.fromisoformat(each["ends"])} for each in assessment["bypasses"]
        ],
        "counts": dict(counts),
        "highest_chance": max(chances, default=None),
        "may_be_same": list(dict.fromkeys(each["tag"] for each in assessment["may_be_same"])),
        "scenarios": scenarios,
        "scenarios_printed": len(exposed) + others_printed,
        "scenarios_left": max(len(scenarios) - len(exposed) - others_printed, 0),
        "rows": rows,
        "rows_printed": rows_printed,
        "rows_left": max(len(rows) - rows_printed, 0),
        "is_doubtful": any(
            assessment[name]
            for name in ("hidden_studies", "unknown_tags", "unassessed_tags", "rows", "elsewhere")
        ),
    }


def _judged(scenario: Mapping[str, Any]) -> Values:
    names = ("verdict", "reason", "gap")
    return {
        "before": worded({name: scenario[name] for name in names}),
        "after": worded({name: scenario[f"{name}_without"] for name in names}),
        "unprotected": all(each["state"] == "lost" for each in scenario["layers"]),
    }


def impact_page(
    request: HttpRequest, site: Site, typed: Mapping[str, Any], errors: Mapping[str, Any] | None = None
) -> HttpResponse:
    context: dict[str, Any] = {"site": site, "typed": typed, "errors": errors or {}}
    if "tags" in typed and "hours" in typed:
        try:
            context |= shown(
                assess(member(request), site, clean_tags(typed["tags"]), clean_hours(typed["hours"]))
            )
        except Invalid as error:
            context["errors"] = error.errors
    return render(request, "impact/impact.html", context, status=400 if errors else 200)


@in_site()
def impact(request: HttpRequest, site: Site) -> HttpResponse:
    return impact_page(request, site, request.GET.dict())


@in_site()
def devices(request: HttpRequest, site: Site) -> HttpResponse:
    user = member(request)
    page = Paginator(ranked_devices(user, site), DEVICES_A_PAGE).get_page(request.GET.get("page"))
    context = {"site": site, "page": page, "hidden_studies": hidden_studies(site, user)}
    return render(request, "impact/devices.html", context)
