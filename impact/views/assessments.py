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
# What fits on one sheet. A lost target or last safeguard is always printed, in smaller type if need be.
_LINES_A_SHEET = 9


def shown(assessment: Values) -> dict[str, Any]:
    """What impact/assessment.html takes."""
    scenarios = [each | _judged(each) for each in assessment["scenarios"]]
    counts = Counter(each["standing"] for each in scenarios)
    exposed = [each for each in scenarios if each["standing"] not in ("holds", "unchanged")]
    rows = sorted(assessment["rows"], key=_urgency)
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
        "scenarios_left": scenarios[len(exposed) + others_printed :],
        "rows": rows,
        "rows_printed": rows_printed,
        "rows_left": rows[rows_printed:],
        "is_crowded": len(exposed) + min(rows_printed, len(rows)) > _LINES_A_SHEET,
        "groups": [
            each | {"after": worded({"verdict": "gap", "gap": each["gap_without"]})}
            for each in assessment["groups"]
        ],
        "is_doubtful": any(
            assessment[name]
            for name in ("hidden_studies", "unknown_tags", "unassessed_tags", "rows", "elsewhere")
        ),
    }


def _urgency(row: Mapping[str, Any]) -> tuple[bool, float]:
    """A row that is not rated could be the worst."""
    return not row["unprotected"], -(row["risk_class"] or {"standing": 1})["standing"]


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
