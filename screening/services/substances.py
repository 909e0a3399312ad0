"""A study's substances, with properties from the library or typed by the team."""

import re
from collections.abc import Collection
from copy import copy
from dataclasses import asdict
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fuzzyrisk.furia import INPUTS, FuriaError, checked_input, find_substance, names_a_solution
from hazop.methods.text import fold
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind, Values
from hazop.services.writer import Writer
from screening.models import Substance
from screening.services.refusals import refusal_in_words
from screening.units import read_measure

TABULATED = ("molar_mass", "boiling_point_c", "lfl_percent")
PROPERTIES = (*TABULATED, "idlh_ppm")

_DATA = ("cas", *PROPERTIES)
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
    results = recorded = ("reference", "set_aside")

    def clean(self, writer: Writer, record: Substance, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, read_measure(name, value))
        if name == "cas" and value and not _CAS_NUMBER.fullmatch(value):
            raise ValidationError(refusal_in_words(FuriaError("bad_cas_number", query=value)))
        check_physical(name, value)
        return value

    def prepare(self, writer: Writer, record: Substance, changed: Collection[str]) -> None:
        if not _is_sound(record.reference):
            record.reference = {}
        if "cas" in changed or not set(PROPERTIES).isdisjoint(changed):
            record.set_aside = record.set_aside if record._state.adding else {}
        if "name" in changed and not record._state.adding and not writer.reverses:
            changed = {*changed, *_follow_the_name(record, changed)}
        old = record.reference
        if record.cas != old.get("cas", ""):
            if record.cas and old:
                # The figures of one substance must never pass for those of another.
                for name in set(PROPERTIES) - set(changed):
                    setattr(record, name, None)
            record.reference = _reference(record.cas)
        if names_a_solution(record.name):
            _drop_the_pure_data(record)
            return
        for name in TABULATED:
            if getattr(record, name) is None and record.reference.get(name):
                setattr(record, name, record.reference[name]["value"])


def mend_solutions(writer: Writer) -> None:
    """For a study from a release that gave a solution the data of the pure gas."""
    for substance in Substance.objects.filter(study=writer.study):
        if names_a_solution(substance.name):
            mended = copy(substance)
            _drop_the_pure_data(mended)
            writer.derive([(substance, {name: getattr(mended, name) for name in (*TABULATED, "reference")})])


def _drop_the_pure_data(record: Substance) -> None:
    for name in filter(record.reference.get, TABULATED):
        if getattr(record, name) == record.reference[name]["value"]:
            setattr(record, name, None)
    record.reference = {name: value for name, value in record.reference.items() if name not in TABULATED}


def _follow_the_name(record: Substance, changed: Collection[str]) -> Collection[str]:
    """Data were given for a name. Unless the new one is the same substance, they are set aside.

    Returns the fields that it has settled.
    """
    before = Substance.objects.values("name", *_DATA).get(pk=record.id)
    if fold(before["name"]) == fold(record.name):
        return ()
    if fold(str(record.set_aside.get("name"))) == fold(record.name):
        data, record.set_aside = _checked(record.set_aside), {}
    else:
        try:
            found = find_substance(record.name)
        except FuriaError:
            found = None
        alike = names_a_solution(before["name"]) == names_a_solution(record.name)
        if found and before["cas"] == found.cas == record.cas and alike:
            return ()
        data = dict.fromkeys(PROPERTIES) | {"cas": found.cas if found and not found.by_synonym else ""}
        if any(before[name] not in (None, "") for name in _DATA) and not data["cas"] and "cas" not in changed:
            record.set_aside = before
        record.reference = {}
    for name in data.keys() - set(changed):
        setattr(record, name, data[name])
    return _DATA


def _checked(set_aside: Values) -> Values:
    """An imported file may hold anything here."""
    data: Values = {name: set_aside.get(name) for name in PROPERTIES}
    try:
        for name, value in data.items():
            check_physical(name, value)
    except ValidationError:
        return {}
    cas = str(set_aside.get("cas"))
    numbers = {name: value for name, value in data.items() if type(value) is float}
    return numbers | {"cas": cas if _CAS_NUMBER.fullmatch(cas) else ""}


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
