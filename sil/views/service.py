"""Functions in service: what is due, and what the record says of the study's assumptions."""

from collections.abc import Iterator
from datetime import date, datetime
from functools import lru_cache
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from hazop.methods.decimals import HOURS_A_YEAR
from hazop.models import Role, Study, has_role
from hazop.views.access import in_study
from hazop.views.pages import study_page
from hazop.views.paging import keys_of, page_of, place_in_register
from sil.methods.experience import Observed
from sil.models import Device, SafetyFunction, ServiceEvent
from sil.services.in_service import Experience, Service, experience
from sil.views.loaders import FUNCTIONS_A_PAGE
from sil.views.registers import script_words
from sil.wording import service as words
from sil.wording.names import UNKNOWN, interval, number
from sil.wording.sections import measure_of


@in_study()
def page(request: HttpRequest, study: Study) -> HttpResponse:
    every, today = SafetyFunction.objects.filter(study=study), timezone.localdate()
    functions = page_of(keys_of(every), FUNCTIONS_A_PAGE, request.GET)
    if functions.has_other_pages():
        whole, warnings = _remembered(study, study.created, study.sequence, today)
        found = _part_of(whole, every.filter(key__in=list(functions)), is_first=functions.number == 1)
    else:
        found, warnings = experience(study, today), 0
    context = {
        "study": study,
        "alarms": list(_alarms(found)),
        "alarms_elsewhere": max(warnings - _warnings(found), 0),
        "uncounted": found.uncounted,
        "schedules": [_schedule(each) for each in found.functions if each.tested],
        "rates": list(_rates(found)),
    }
    if "HX-Request" in request.headers:
        return render(request, "sil/parts/experience.html", context)
    choices = {"events": ServiceEvent.Event.choices, "failures": ServiceEvent.Failure.choices}
    # The record goes on after the study is closed.
    config = script_words() | choices | {"closed": False}
    context["may_record"] = has_role(study.role, Role.EDITOR)
    place = place_in_register(request, ServiceEvent.objects.filter(study=study), "events")
    return study_page(
        request, study, "sil/service.html", context, loader="sil_service", parameters=place, config=config
    )


@lru_cache(maxsize=4)
def _remembered(study: Study, created: datetime, sequence: int, today: date) -> tuple[Experience, int]:
    """With the count of its warnings, which every page gives. It serves until the study changes."""
    whole = experience(study, today)
    return whole, _warnings(whole)


def _warnings(found: Experience) -> int:
    return len([*_alarms(found)]) + sum(len(each.overdue) for each in found.functions)


def _part_of(whole: Experience, shown: QuerySet[SafetyFunction], *, is_first: bool) -> Experience:
    """A population goes with each page that has one of its devices. Those in no function are on the first."""
    ids = set(shown.values_list("id", flat=True))

    def is_here(device: Device) -> bool:
        uses = device.result.get("functions")
        return not ids.isdisjoint(uses) if uses else is_first

    services = [each for each in whole.functions if each.function.id in ids]
    populations = [each for each in whole.populations if any(map(is_here, each.devices))]
    return Experience(services, populations, whole.uncounted)


def _alarms(found: Experience) -> Iterator[str]:
    for service in found.functions:
        yield from (f"{service.function}: {text}" for text in words.contradictions(service))
    yield from (
        words.population_contradiction(each) for each in found.populations if each.observed.finding == "worse"
    )


def _schedule(service: Service) -> dict[str, Any]:
    result = service.function.result
    figure, measure = measure_of(result)
    lines = [
        {
            "name": each.name,
            "last": words.day(each.schedule.last_test),
            "due": words.day(each.schedule.due),
            "overdue": each.schedule.days_overdue,
            "designed": interval(each.interval_h),
            "kept": words.kept_interval(each.schedule.kept_interval_h),
        }
        for each in service.tested
    ]
    return {
        "function": service.function,
        "lines": lines,
        "measure": measure,
        "designed": number(result[figure]),
        "kept": number(getattr(service.kept, figure)) if service.kept else UNKNOWN,
        "target": number(result["target"]),
        "misses": bool(service.kept and service.kept.verdict == "fail"),
    }


def _rates(found: Experience) -> Iterator[dict[str, Any]]:
    for service in found.functions:
        for code, rate in service.rates.items():
            name = f"{service.function}: {words.rate_names()[code]}"
            yield _rate(name, rate, rate.exposure, f"/{_('year')}")
    for each in found.populations:
        tags = ", ".join(device.tag for device in each.devices)
        yield _rate(
            words.population_name(each), each.observed, each.observed.exposure / HOURS_A_YEAR, "/h"
        ) | {"hint": tags}


def _rate(name: str, found: Observed, years: float, unit: str) -> dict[str, Any]:
    return {
        "name": name,
        "count": found.count,
        "years": words.rough(years),
        "observed": words.rough(found.rate) + unit,
        "bounds": f"{words.rough(found.lower)} – {words.rough(found.upper)}",
        "assumed": UNKNOWN if found.assumed is None else words.rough(found.assumed) + unit,
        "finding": words.finding_name(found),
    }
