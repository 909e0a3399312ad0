"""A study's substances, with properties from the library or typed by the team."""

import re
from collections.abc import Collection
from dataclasses import asdict
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fuzzyrisk.furia import INPUTS, FuriaError, checked_input, find_substance
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind, Values
from hazop.services.writer import Writer
from screening.models import Substance
from screening.services.refusals import refusal_in_words

TABULATED = ("molar_mass", "boiling_point_c", "lfl_percent")
PROPERTIES = (*TABULATED, "idlh_ppm")

_CAS_NUMBER = re.compile(r"[0-9]{2,7}-[0-9]{2}-[0-9]")
_ABSOLUTE_ZERO_C = -273.15


def check_physical(name: str, value: Any) -> None:
    """Refuses a number that no plant can have."""
    if not isinstance(value, float):
        return
    try:
        if name in INPUTS:
            checked_input(name, value)
        elif value < _ABSOLUTE_ZERO_C:
            raise FuriaError("impossible_value", input=name, value=value)
    except FuriaError as error:
        raise ValidationError(refusal_in_words(error)) from None


def look_up(query: str, field: str = "q") -> Values:
    """What the library has for a name or a CAS number. The first call takes a few seconds."""
    try:
        return asdict(find_substance(query[:200]))
    except FuriaError as error:
        raise Invalid({field: refusal_in_words(error)}) from None


def source_of(substance: Values, name: str) -> str:
    """Where a property of a substance's snapshot came from, in words."""
    tabulated = substance["reference"].get(name)
    if substance[name] is None:
        return ""
    return (
        tabulated["source"] if tabulated and tabulated["value"] == substance[name] else _("Typed by the team")
    )


class SubstanceKind(Kind[Substance]):
    name = "substance"
    model = Substance
    inputs = ("name", "cas", *PROPERTIES)
    # A copy of the study keeps the figures and sources that its team saw.
    results = recorded = ("reference",)

    def clean(self, writer: Writer, record: Substance, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "cas" and value and not _CAS_NUMBER.fullmatch(value):
            raise ValidationError(refusal_in_words(FuriaError("bad_cas_number", query=value)))
        check_physical(name, value)
        return value

    def prepare(self, writer: Writer, record: Substance, changed: Collection[str]) -> None:
        if not _is_sound(record.reference):
            record.reference = {}
        old = record.reference
        if record.cas != old.get("cas", ""):
            if record.cas and old:
                # The figures of one substance must never pass for those of another.
                for name in set(PROPERTIES) - set(changed):
                    setattr(record, name, None)
            record.reference = _reference(record.cas)
        for name in TABULATED:
            if getattr(record, name) is None and record.reference.get(name):
                setattr(record, name, record.reference[name]["value"])


def _is_sound(reference: Values) -> bool:
    """An imported file may hold anything here."""
    try:
        for name in filter(reference.get, TABULATED):
            value, source = reference[name]["value"], reference[name]["source"]
            if type(value) not in (int, float) or not isinstance(source, str):
                return False
            check_physical(name, float(value))
    except (KeyError, TypeError, OverflowError, ValidationError):
        return False
    return True


def _reference(cas: str) -> Values:
    if not cas:
        return {}
    try:
        found = asdict(find_substance(cas))
    except FuriaError as error:
        if error.code != "unknown_substance":
            raise Invalid({"cas": refusal_in_words(error)}) from None
        # Mixtures have CAS numbers too.
        return {"cas": cas}
    return {"cas": cas} | {name: found[name] for name in ("name", "formula", *TABULATED)}
