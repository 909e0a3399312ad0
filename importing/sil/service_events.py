"""Service records. A row that the study has already is not added again, so a growing log can be sent anew."""

from collections import Counter
from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from hazop.methods import tags
from hazop.methods.languages import language_of
from hazop.services.cleaning import clean_text
from hazop.services.errors import Invalid
from hazop.services.writer import Writer
from importing.reading.dates import day_comes_first, readings_of
from importing.sil.loading import Loader
from importing.sil.table import Listing, by_spelling, spelling
from sil.models import Device, SafetyFunction, ServiceEvent

_HEADINGS = {
    "date": "test date, date of test, day, when, data, data do teste",
    "event": "type, kind, record, activity, evento, tipo",
    "function": "safety function, sif, função, função de segurança, fis",
    "device": "instrument, equipment, dispositivo, instrumento, equipamento",
    "tag": "item",
    "failure": "failure found, failure mode, falha, falha encontrada, modo de falha",
    "result": "outcome, pass/fail, as found, resultado",
    "notes": "note, comment, comments, remarks, notas, observações, observação, comentários",
}
_EVENTS = by_spelling(
    {
        "proof_test": ", test, tested, proof, teste, teste de prova, teste periódico, teste funcional",
        "failure": "fault, falha",
        "demand": "real demand, trip, demanda, demanda real",
        "spurious_trip": "spurious, false trip, trip espúrio, disparo espúrio, atuação espúria",
    }
)
_FAILURES = by_spelling(
    {
        "": "pass, passed, ok, none, no, success, aprovado, passou, nenhuma, não, sucesso",
        "dangerous_undetected": "du, fail, failed, dangerous, reprovado, falhou, perigosa não detectada",
        "dangerous_detected": "dd, perigosa detectada",
        "safe": "s, sd, su, safe failure, segura, falha segura",
    }
)
_SAME = ("date", "event", "function", "device", "failure", "notes")


def _columns() -> list[str]:
    return [_("Date"), _("Event"), _("Safety function"), _("Device"), _("Failure found"), _("Notes")]


def _start(writer: Writer, table: Listing) -> Callable[[dict[str, str], list[str]], str]:
    functions = SafetyFunction.objects.filter(study=writer.study).select_related("safeguard")
    named = {
        "function": {tags.key(str(each)): each.id for each in functions},
        "device": {tags.key(each.tag): each.id for each in Device.objects.filter(study=writer.study)},
    }
    had = Counter(ServiceEvent.objects.filter(study=writer.study).values_list(*_SAME))
    day_first = day_comes_first(values["date"] for _number, values in table.lines)
    if day_first is None and language_of(get_language()).day_first:
        day_first = True

    def store(texts: dict[str, str], remarks: list[str]) -> str:
        found = [
            _chosen(texts.get(name, ""), _FAILURES, ServiceEvent.Failure) for name in ("failure", "result")
        ]
        values: dict[str, Any] = _subjects(texts, named) | {
            "date": _date(texts["date"], day_first),
            "event": _chosen(texts.get("event", ""), _EVENTS, ServiceEvent.Event),
            "failure": found[0] or found[1],
            "notes": clean_text(texts.get("notes")),
        }
        if "event" in texts and not texts["event"]:
            raise Invalid({"event": _("Say whether it is a test, a failure, a demand or a spurious trip.")})
        same = tuple(values[name] for name in _SAME)
        if had[same] > 0:
            had[same] -= 1
            return "unchanged"
        writer.create(ServiceEvent, values | {"date": values["date"].isoformat()})
        return "created"

    return store


def _chosen(text: str, spellings: Mapping[str, str], choices: Any) -> str:
    known = {**spellings, **{spelling(str(label)): code for code, label in choices.choices}}
    if spelling(text) not in known:
        words = {"text": text[:80], "choices": ", ".join(map(str, choices.labels))}
        raise Invalid({"": _("“%(text)s” is not one of: %(choices)s.") % words})
    return str(known[spelling(text)])


def _subjects(texts: Mapping[str, str], named: Mapping[str, Mapping[str, int]]) -> dict[str, Any]:
    found: dict[str, Any] = dict.fromkeys(named)
    for column in (name for name in ("function", "device", "tag") if texts.get(name)):
        key = tags.key(texts[column])
        kinds = [kind for kind in named if column in (kind, "tag") and key in named[kind]]
        if len(kinds) != 1:
            message = _("“%s” is both a function and a device. Give each its own column.")
            message = message if kinds else _("The SIL register has no function or device “%s”.")
            raise Invalid({column: message % texts[column][:80]})
        found[kinds[0]] = found[kinds[0]] or named[kinds[0]][key]
    if not any(found.values()):
        raise Invalid({"tag": _("Name a function or a device")})
    return found


def _date(text: str, day_first: bool | None) -> date:
    by_day, by_month = readings_of(text)
    if by_day and by_month and by_day != by_month and day_first is None:
        raise Invalid({"date": _("“%(text)s” could be two dates. Write it as YYYY-MM-DD.") % {"text": text}})
    if found := (by_day or by_month) if day_first else (by_month or by_day):
        return found
    raise Invalid({"date": _("“%s” is not a date.") % text[:80]})


SERVICE_EVENTS = Loader(
    by_spelling(_HEADINGS), [("date",), ("function", "device", "tag")], 2000, _columns, _start
)
