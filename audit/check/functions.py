"""Safety functions that are not shown to meet their targets, by their stored results."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from django.utils import timezone
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from audit.check.findings import Finding, Place
from audit.check.outline import Outline, safeguard_place
from audit.links import REGISTER
from sil.methods.assessment import Json
from sil.methods.target import target_of
from sil.models import SafetyFunction, Verdict
from sil.services.design import Design, designs_of
from sil.services.in_service import Service, Tested, experience
from sil.services.specification import specifications
from sil.services.trace import unregistered
from sil.wording.findings import Names, finding_sentence, moved_sentence, notes_of
from sil.wording.service import contradictions, overdue_sentence, population_contradiction
from sil.wording.srs_items import srs_parts

_FIGURES = ("verdict", "required_sil", "target", "pfd", "pfh", "achieved_sil")
_NOTES = ("shortfalls", "missing", "reservations")
_OPEN = (Verdict.FAIL, Verdict.INCOMPLETE)
_OWN_RULES = {"too_slow": "function_too_slow", "spurious_trips": "spurious_trips"}
IN_SERVICE = "sil_service"
_LEFT_OUT = _(
    "LOPA sizes it, but it is not in the SIL register. Its scenarios are not added up, "
    "and its design is not verified."
)


def shortfalls(outline: Outline) -> Iterator[Finding]:
    stored = SafetyFunction.objects.filter(study=outline.study).order_by("id")
    functions = [function for function in stored if function.safeguard_id in outline.safeguards]
    if not functions:
        return
    places = {
        each.id: Place("safety_function", each.id, each.key, "", outline.safeguards[each.safeguard_id].text)
        for each in functions
    }
    designs = designs_of(list(places))
    for function in functions:
        yield from _of_verdict(function.result, places[function.id], designs[function.id])
        yield from _of_specification(function.result, places[function.id])
    # Nobody is asked for an SRS until they have begun one.
    for srs in specifications(stored.exclude(specification={})):
        if (codes := [item.code for item in srs.missing]) and (place := places.get(srs.sheet.function.id)):
            yield Finding("srs_incomplete", place, "", _later(partial(_missing_items, codes)), codes)
    yield from _in_service(outline, places)


def _of_verdict(result: Json, place: Place, design: Design) -> Iterator[Finding]:
    if result.get("verdict") not in _OPEN and not result.get("reservations"):
        return
    fails = result["verdict"] == Verdict.FAIL
    if fails and all(each["code"] == "too_slow" for each in result["shortfalls"]):
        return
    levels = ("shortfall",) if fails else ("missing", "reservation")
    codes = sorted((each["code"], each["field"]) for name in _NOTES for each in result[name])
    yield Finding(
        "function_short" if fails else "function_unverified",
        place,
        "",
        _later(partial(_sentences, result, design, levels)),
        (place.text, [result[name] for name in _FIGURES], codes),
    )


def _of_specification(result: Json, place: Place) -> Iterator[Finding]:
    if moved := result.get("moved"):
        facts = (moved["was"], target_of(result))
        yield Finding("target_moved", place, "", _later(partial(moved_sentence, result)), facts)
    for each in (*result.get("shortfalls", ()), *result.get("warnings", ())):
        if rule := _OWN_RULES.get(each["code"]):
            words = _later(partial(finding_sentence, each, Names({}, {})))
            yield Finding(rule, place, "", words, (each["value"], each["limit"]))


def _in_service(outline: Outline, places: Mapping[int, Place]) -> Iterator[Finding]:
    found = experience(outline.study, timezone.localdate())
    for service in found.functions:
        if not (place := places.get(service.function.id)):
            continue
        if late := service.overdue:
            dates = sorted((each.name, each.schedule.due.isoformat()) for each in late)
            yield Finding("proof_test_overdue", place, IN_SERVICE, _later(partial(_overdue, late)), dates)
        worse = {
            code: (rate.count, rate.assumed)
            for code, rate in service.rates.items()
            if rate.finding == "worse"
        }
        others = (service.misses_as_kept, service.failed_demands, sorted(map(str, service.worn_out)))
        if worse or any(others):
            words = _later(partial(_contradictions, service))
            yield Finding("assumption_contradicted", place, IN_SERVICE, words, (worse, others))
    for each in found.populations:
        if each.observed.finding == "worse":
            first = each.devices[0]
            yield Finding(
                "assumption_contradicted",
                Place("device", first.id, first.key, "", each.name),
                IN_SERVICE,
                _later(partial(population_contradiction, each)),
                (each.rate, each.observed.count, each.observed.assumed),
                subject=f"{first.key}-{each.rate}",
            )


def left_out(outline: Outline) -> Iterator[Finding]:
    for safeguard in unregistered(outline.study):
        place = safeguard_place(safeguard)
        yield Finding("function_unregistered", place, REGISTER, _LEFT_OUT, (safeguard.text, safeguard.pfd))


def _sentences(result: Json, design: Design, levels: Collection[str]) -> str:
    notes = notes_of(result, Names(design.names(), {device.id: device.tag for device in design.devices}))
    return " ".join(
        f"{note.label} · {note.text}" if note.level == "missing" else note.text
        for note in notes
        if note.level in levels
    )


def _missing_items(codes: Collection[str]) -> str:
    titles = (item.title for items in srs_parts().values() for item in items if item.code in codes)
    return f"{_('Still missing:')} {'; '.join(titles)}."


def _overdue(late: Sequence[Tested]) -> str:
    names = ", ".join(each.name for each in late)
    return overdue_sentence(replace(max(late, key=lambda each: each.schedule.days_overdue), name=names))


def _contradictions(service: Service) -> str:
    return " ".join(contradictions(service))


def _said(words: Callable[[], str]) -> str:
    return words()


# Worded only when read, in the reader's language.
_later = lazy(_said, str)
