"""The kinds of record that SIL adds to a study."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from hazop.methods.quantities import parse_number, parse_probability
from hazop.models import Change, Role
from hazop.models.fields import as_meant, read_quantity
from hazop.services.cleaning import clean_text
from hazop.services.errors import Invalid, Refused
from hazop.services.kinds import Kind, kind_of
from hazop.services.steps import Step
from hazop.services.writer import Writer
from lopa.methods.findings import InputError, check_probability
from sil.methods.calibration import SCALED, Calibration
from sil.methods.pfd import parse_voting
from sil.methods.risk_graph import PARAMETERS, GraphInputs
from sil.methods.target import is_sound_target, target_of
from sil.methods.timing import seconds_in
from sil.models import AVOIDANCE, SafetyFunction, SilCalibration, SrsDefaults, Verdict, VotingGroup
from sil.models.fields import refusal
from sil.services.design import GROUP_FIGURES, method_group
from sil.services.lapses import GROUNDS
from sil.wording.names import avoidance_names, parameter_names, sil_name, target_names
from sil.wording.srs_items import written_items

_CURRENCY = re.compile(r"^(?:[A-Z]{0,2}\$|€|£|USD|BRL|EUR|GBP) ?| ?(?:€|USD|BRL|EUR|GBP)$")
# The first edit of one of these notes the target that it was written for.
_SPECIFYING = {"specification", "process_safety_time"}


@contextmanager
def refused_by_field(changed: Collection[str] = ()) -> Iterator[None]:
    """Turns what a method refuses into an error of the field. A dotted field becomes a nested one.

    Where two fields disagree, it is the one among those `changed`.
    """
    try:
        yield
    except InputError as error:
        errors: Any = refusal(error)
        blamed = next((name for name in (error.field, *error.params) if name in changed), error.field)
        for name in reversed(blamed.split(".")):
            errors = {name: errors}
        raise Invalid(errors) from None


def bare_amount(value: Any) -> Any:
    """A loss as the pages print it, with its currency and its thousands marked."""
    if not isinstance(value, str):
        return value
    return as_meant(_CURRENCY.sub("", value.strip()), any_size=True)


def clean_scale(parameter: str, given: Any) -> dict[str, Any]:
    """One parameter's limits and top, typed in any spelling. What is left out takes its default."""
    parse = parse_probability if parameter == "occupancy" else parse_number
    bare = bare_amount if parameter == "cost" else lambda value: value
    if isinstance(given, dict):
        given = dict(given)
        if isinstance(given.get("limits"), list):
            given["limits"] = [read_quantity(parse, bare(limit)) for limit in given["limits"]]
        if "top" in given:
            given["top"] = read_quantity(parse, bare(given["top"]))
    try:
        return Calibration.from_json({parameter: given}).to_json()[parameter]
    except InputError as error:
        label = capfirst(str(SilCalibration._meta.get_field(parameter).verbose_name))  # type: ignore[union-attr]
        raise ValidationError(f"{label}. {refusal(error)}") from None


def _chosen(values: Sequence[Any], choices: Sequence[str]) -> list[str]:
    if not all(each in choices for each in values):
        raise ValidationError(_("The choices are: %s.") % ", ".join(choices))
    return [choice for choice in choices if choice in values]


class CalibrationKind(Kind[SilCalibration]):
    name = "calibration"
    model = SilCalibration
    inputs = ("lopa_rule", *SCALED, "currency", "basis")
    role = Role.FACILITATOR

    def clean(self, writer: Writer, record: SilCalibration, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        return clean_scale(name, value) if name in SCALED else value

    def prepare(self, writer: Writer, record: SilCalibration, changed: Collection[str]) -> None:
        if SilCalibration.objects.filter(study=writer.study).exclude(pk=record.id).exists():
            raise Invalid({"study": _("This study already has a calibration. Change that one.")})
        for name, scale in record.scales.to_json().items():
            setattr(record, name, scale)


def _texts(given: dict[str, Any], names: Collection[str]) -> dict[str, str]:
    """An object of texts, without the blank ones."""
    if unknown := [name for name in given if name not in names]:
        raise Invalid({unknown[0][:80]: _("The choices are: %s.") % ", ".join(names)})
    return {name: text for name, value in given.items() if (text := clean_text(value))}


def _item_names() -> dict[str, str]:
    return {item.code: item.title for item in written_items()}


class SrsDefaultsKind(Kind[SrsDefaults]):
    name = "srs_defaults"
    model = SrsDefaults
    inputs = ("specification", "spurious_limit")

    def code_words(self) -> dict[str, Any]:
        return _item_names()

    def clean(self, writer: Writer, record: SrsDefaults, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        return _texts(value, _item_names()) if name == "specification" else value

    def prepare(self, writer: Writer, record: SrsDefaults, changed: Collection[str]) -> None:
        if SrsDefaults.objects.filter(study=writer.study).exclude(pk=record.id).exists():
            raise Invalid({"study": _("This study already has its defaults. Change those.")})


class SafetyFunctionKind(Kind[SafetyFunction]):
    name = "safety_function"
    model = SafetyFunction
    inputs = (
        *("safeguard", "trip_point", "safe_state", "response_time", "notes"),
        *(*SCALED, "avoidance", "vary", "link_pfd"),
        *("process_safety_time", "spurious_limit", "specification", "agreed_target", "in_service_since"),
    )
    results = ("result", "before_link", "issued_target")
    recorded = ("before_link", "issued_target")
    ids_in_results = {
        "result.lopa.governing": "lopa_scenario",
        "result.groups.id": "voting_group",
        **{f"result.{part}.device": "device" for part in ("missing", "reservations", "warnings")},
        **{
            f"result.{part}.group": "voting_group"
            for part in ("missing", "shortfalls", "reservations", "warnings")
        },
    }
    parent = "safeguard"

    def code_words(self) -> dict[str, Any]:
        bands = {code: sil_name(code) for code in ("none", "a", "b")}
        words = parameter_names() | avoidance_names() | _item_names() | target_names()
        return words | bands | dict(Verdict.choices)

    def allows_when_closed(self, change: Change) -> bool:
        """A function goes into service after its study has ended."""
        return change.action == Change.Action.UPDATE and set(change.after) == {"in_service_since"}

    def clean(self, writer: Writer, record: SafetyFunction, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, bare_amount(value) if name == "cost" else value)
        if name in ("avoidance", "vary"):
            return _chosen(value, AVOIDANCE if name == "avoidance" else PARAMETERS)
        if name == "specification":
            return _texts(value, _item_names())
        if name == "agreed_target" and not is_sound_target(value):
            raise ValidationError(_("This is not a target. Accept the present one instead."))
        if name == "process_safety_time" and value and not seconds_in(value):
            raise ValidationError(
                _("“%(value)s” is not a length of time. Write it like 30 s or 2 min.") % {"value": value[:80]}
            )
        if name == "safeguard" and value.id != record.safeguard_id:
            if record.safeguard_id is not None:
                raise ValidationError(_("A safety function cannot move to another safeguard."))
            if SafetyFunction.objects.filter(safeguard=value).exists():
                raise ValidationError(_("This safeguard is already a safety function."))
        return value

    def prepare(self, writer: Writer, record: SafetyFunction, changed: Collection[str]) -> None:
        with refused_by_field():
            GraphInputs(avoidable=None, **{name: getattr(record, name) for name in SCALED})
            # It may have come from a file.
            if (kept := record.before_link) is not None:
                check_probability("before_link", kept.get("pfd", "") if isinstance(kept, dict) else "")
        if not is_sound_target(record.issued_target):
            record.issued_target = {}
        if _SPECIFYING.intersection(changed) and not (
            record.agreed_target or writer.reverses or writer.imports
        ):
            record.agreed_target = target_of(record.result)


def accept_target(writer: Writer, function: SafetyFunction) -> None:
    """Says that the specification is now written for the present target."""
    if function.issued_target and function.result.get("moved"):
        raise Refused(_("This SRS was issued with another target. Issue a new revision to replace it."))
    if not (target := target_of(function.result)):
        raise Refused(_("The required SIL is not known yet."))
    writer.update(function, {"agreed_target": dict.fromkeys(function.agreed_target) | target})


def accept_target_step(step: Step) -> None:
    accept_target(step.writer, step.writer.get(kind_of(SafetyFunction), step.sent.get("key")))


class VotingGroupKind(Kind[VotingGroup]):
    name = "voting_group"
    model = VotingGroup
    inputs = ("function", "role", "voting", "devices", *GROUP_FIGURES, "source", "action", "lapsed")
    parent = "function"

    def code_words(self) -> dict[str, Any]:
        return dict(zip(GROUNDS, (_("Devices"), _("certified PFD"), _("proof-test interval")), strict=True))

    def clean(self, writer: Writer, record: VotingGroup, name: str, value: Any) -> Any:
        if name == "lapsed":
            return _texts(super().clean(writer, record, name, value), GROUNDS)
        if name != "voting":
            return super().clean(writer, record, name, value)
        try:
            return "{}oo{}".format(*parse_voting(clean_text(value)))
        except InputError as error:
            raise ValidationError(refusal(error)) from None

    def prepare(self, writer: Writer, record: VotingGroup, changed: Collection[str]) -> None:
        with refused_by_field(changed):
            method_group(record, [])
