"""Safety functions that are not shown to meet their targets, by their stored results."""

from collections.abc import Collection, Iterator
from typing import Any

from django.utils.functional import lazy

from audit.check.findings import Finding, Place
from audit.check.outline import Outline
from sil.models import SafetyFunction, Verdict
from sil.services.design import Design, designs_of
from sil.wording.findings import Names, notes_of

_FIGURES = ("verdict", "required_sil", "target", "pfd", "pfh", "achieved_sil")
_NOTES = ("shortfalls", "missing", "reservations")


def shortfalls(outline: Outline) -> Iterator[Finding]:
    functions = [
        function
        for function in SafetyFunction.objects.filter(study=outline.study).order_by("id")
        if function.result.get("verdict") in (Verdict.FAIL, Verdict.PROVISIONAL, Verdict.INCOMPLETE)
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


def _sentences(result: dict[str, Any], design: Design, levels: Collection[str]) -> str:
    notes = notes_of(result, Names(design.names(), {device.id: device.tag for device in design.devices}))
    return " ".join(
        f"{note.label} · {note.text}" if note.level == "missing" else note.text
        for note in notes
        if note.level in levels
    )


_lazy_sentences = lazy(_sentences, str)
