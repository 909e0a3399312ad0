"""A deviation, from its cells or from the band that heads its lines."""

import re

from hazop.methods.text import fold
from importing.languages import pattern
from importing.reading.column import Column
from importing.reading.meanings import DEVIATION_FIELDS
from importing.reading.phrases import closes_deviation, gives_a_reason, is_nothing
from importing.reading.study import Deviation

_ONE_WORD = re.compile(r"(.+?)\s+\(([^()/]+)\)", re.DOTALL)
_GUIDE_WORD_AND_PARAMETER = re.compile(r"(.+?)\s+\(([^()/]+) / ([^()/]+)\)", re.DOTALL)


def named_deviation(names: list[str], stated: dict[str, str], parameter_sense: str) -> Deviation:
    """`names` are a line's DEVIATION_FIELDS, and `stated` is what a title block gave for those it lacks."""
    if names[0] and not stated:
        return Deviation(names[0], names[1], names[2])
    text, guide_word, parameter = (
        name or stated.get(field, "") for name, field in zip(names, DEVIATION_FIELDS, strict=True)
    )
    if stated.get("deviation") and not names[0]:
        deviation = _deviation_of_band(text, guide_word, parameter)
        deviation.notes = deviation.notes or stated.get("deviation_notes", "")
        return deviation
    parts = {"step": (parameter, guide_word), "topic": (guide_word or parameter,)}.get(parameter_sense)
    composed = ": ".join(filter(None, parts)) if parts else f"{guide_word} {parameter}".strip()
    return Deviation(text or composed, guide_word, parameter)


def close(deviation: Deviation, cause: str, consequence: str, others: list[tuple[Column, str]]) -> bool:
    """Whether a line that finds no credible cause closed it. One that rates or recommends is a finding."""
    if not all(column.field in ("notes", "extra", "status") for column, _ in others):
        return False
    verdict = cause or consequence
    remarks = [verdict if gives_a_reason(verdict) else "", consequence if cause else ""]
    remarks += [text if column.field == "notes" else f"{column.name}: {text}" for column, text in others]
    deviation.notes = "\n".join(text for text in (deviation.notes, *remarks) if not is_nothing(text))
    deviation.no_credible_cause = True
    return True


def _deviation_of_band(text: str, guide_word: str, parameter: str) -> Deviation:
    """As reports print it: "High level (More / Level) – No credible cause", with its notes beneath."""
    first, _, notes = text.partition("\n")
    name, dash, verdict = first.rpartition(" – ")
    is_closed = bool(dash) and closes_deviation(verdict)
    if not (is_closed or (dash and pattern("not_examined").fullmatch(fold(verdict)))):
        name, notes = text, ""
    if parts := _GUIDE_WORD_AND_PARAMETER.fullmatch(name):
        name, guide_word, parameter = parts.groups()
    elif (parts := _ONE_WORD.fullmatch(name)) and fold(parts[2]) in fold(parts[1]):
        name, guide_word = parts.groups()
    return Deviation(name.strip(), guide_word, parameter, is_closed, notes)
