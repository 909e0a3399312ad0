"""Options for one function's design, side by side. They live in the address, and nothing is stored."""

import json
from collections.abc import Iterator
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from hazop.models import Study
from hazop.services.errors import Invalid
from hazop.views.access import in_study
from sil.methods.assessment import Json
from sil.methods.options import ALTERABLE
from sil.models import Verdict
from sil.services.data_sheet import DataSheet
from sil.services.options import Tried, suggested, try_option
from sil.views.frame import TONES, function_page, sheet_of
from sil.wording import sections
from sil.wording.findings import at_most, field_label, notes_of
from sil.wording.names import UNKNOWN, amount, interval, number, sil_name

_COLUMNS = 3


@in_study()
def page(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    sheet = sheet_of(study, key)
    names = sheet.design.names()
    groups = {group.key: group for group in sheet.design.groups if not group.certified}
    typed = list(_sent(request.GET) if "group0" in request.GET else _suggested(sheet))
    typed += [{"name": "", "group": ""}] * (_COLUMNS - len(typed))
    designed = {
        key: {name: _written(name, getattr(each, name)) for name in ALTERABLE} for key, each in groups.items()
    }
    context = {
        "groups": [(str(key), names[int(key)]) for key in groups],
        "typed": typed,
        "designed": json.dumps(designed),
        "inputs": [
            (name, capfirst(field_label(name)), [each.get(name, "") for each in typed]) for name in ALTERABLE
        ],
        "outcomes": [_outcome(sheet, sheet.result), *(_tried(sheet, each) for each in typed)],
    }
    return function_page(request, sheet, "sil/options.html", context)


def _sent(query: QueryDict) -> Iterator[dict[str, str]]:
    for column in range(_COLUMNS):
        yield {name: query.get(f"{name}{column}", "").strip()[:100] for name in ("name", "group", *ALTERABLE)}


def _suggested(sheet: DataSheet) -> Iterator[dict[str, str]]:
    for option in suggested(sheet.result, sheet.design):
        ((group, changes),) = option.changes.items()
        yield {"name": option.name, "group": str(group)} | {n: _written(n, v) for n, v in changes.items()}


def _written(name: str, value: Any) -> str:
    """As it can be typed again."""
    if value is None or isinstance(value, str):
        return value or ""
    if not name.endswith("_h"):
        return f"{amount(value * 100)}%"
    return f"{value:.12g} h" if interval(value).endswith(" h") else interval(value)


def _tried(sheet: DataSheet, typed: dict[str, str]) -> dict[str, Any]:
    changes = {name: typed[name] for name in ALTERABLE if typed.get(name)}
    if not changes:
        return {}
    try:
        option = try_option(sheet.result, sheet.design, typed["name"], {typed["group"]: changes})
    except Invalid as error:
        name = next(iter(error.errors))
        label = capfirst(field_label(name)) if name in ALTERABLE else _("Group")
        reason = error.errors[name]
        return {"error": f"{label}: {reason if isinstance(reason, str) else ' '.join(reason)}", "field": name}
    return _outcome(sheet, option.result) | {"adopting": _steps(sheet, option)}


def _steps(sheet: DataSheet, option: Tried) -> str:
    keys: dict[Any, str] = {group.id: group.key for group, _devices in sheet.design.parts}
    update = {"op": "update", "kind": "voting_group"}
    return json.dumps(
        [update | {"key": keys[group], "values": values} for group, values in option.changes.items()]
    )


def _outcome(sheet: DataSheet, result: Json) -> dict[str, Any]:
    longest = result["longest_interval"]
    lengths = {"found": "%s", "at_least": "≥ %s"}
    return {
        "figure": number(result[sections.measure_of(sheet.result)[0]]),
        "achieved": sil_name(result["achieved_sil"]),
        "spurious": _("Not assessed")
        if result.get("spurious_rate") is None
        else number(result["spurious_rate"]),
        "too_spurious": (result.get("spurious_rate") or 0)
        > (sheet.result.get("spurious_limit") or float("inf")),
        "longest": lengths[longest["status"]] % at_most(longest["hours"])
        if longest["status"] in lengths
        else UNKNOWN,
        "verdict": Verdict(result["verdict"]).label,
        "tone": TONES.get(result["verdict"], ""),
        "notes": [note for note in notes_of(result, sheet.names) if note.level not in ("warning", "moved")],
    }
