"""Safety functions that are not shown to meet their targets, by their stored results."""

from collections.abc import Collection, Iterator
from typing import Any

from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from audit.check.findings import Finding, Place
from audit.check.outline import Outline, safeguard_place
from audit.links import REGISTER
from sil.models import SafetyFunction, Verdict
from sil.services.design import Design, designs_of
from sil.services.trace import unregistered
from sil.wording.findings import Names, notes_of

_FIGURES = ("verdict", "required_sil", "target", "pfd", "pfh", "achieved_sil")
_NOTES = ("shortfalls", "missing", "reservations")
_OPEN = (Verdict.FAIL, Verdict.INCOMPLETE)
_LEFT_OUT = _(
    "LOPA sizes it, but it is not in the SIL register. Its scenarios are not added up, "
    "and its design is not verified."
)


def shortfalls(outline: Outline) -> Iterator[Finding]:
    functions = [
        function
        for function in SafetyFunction.objects.filter(study=outline.study).order_by("id")
        if (function.result.get("verdict") in _OPEN or function.result.get("reservations"))
        and function.safeguard_id in outline.safeguards
    ]
    designs = designs_of([function.id for function in functions])
    for function in functions:
        result, safeguard = function.result, outline.safeguards[function.safeguard_id]
        fails = result["verdict"] == Verdict.FAIL
        levels = ("shortfall",) if fails else ("missing", "reservation")
        codes = sorted((each["code"], each["field"]) for name in _NOTES for each in result[name])
        yield Finding(
            "function_short" if fails else "function_unverified",
            Place("safety_function", function.id, function.key, "", safeguard.text),
            "",
            _lazy_sentences(result, designs[function.id], levels),
            (safeguard.text, [result[name] for name in _FIGURES], codes),
        )


def left_out(outline: Outline) -> Iterator[Finding]:
    for safeguard in unregistered(outline.study):
        place = safeguard_place(safeguard)
        yield Finding("function_unregistered", place, REGISTER, _LEFT_OUT, (safeguard.text, safeguard.pfd))


def _sentences(result: dict[str, Any], design: Design, levels: Collection[str]) -> str:
    notes = notes_of(result, Names(design.names(), {device.id: device.tag for device in design.devices}))
    return " ".join(
        f"{note.label} · {note.text}" if note.level == "missing" else note.text
        for note in notes
        if note.level in levels
    )


_lazy_sentences = lazy(_sentences, str)
