"""The kinds of record that SIL adds to a study."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from hazop.methods.quantities import parse_number, parse_probability
from hazop.methods.text import fold
from hazop.models import Role
from hazop.models.fields import read_quantity
from hazop.services.cleaning import clean_text
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind
from hazop.services.writer import Writer
from lopa.methods.findings import InputError, check_probability
from sil.methods.calibration import SCALED, Calibration
from sil.methods.pfd import parse_voting
from sil.methods.risk_graph import PARAMETERS, GraphInputs
from sil.models import AVOIDANCE, Device, SafetyFunction, SilCalibration, Verdict, VotingGroup
from sil.models.fields import refusal
from sil.services.design import GROUP_FIGURES, method_group
from sil.wording.terms import avoidance_names, parameter_names, sil_name


@contextmanager
def refused_by_field() -> Iterator[None]:
    """Turns what a method refuses into an error of the field. A dotted field becomes a nested one."""
    try:
        yield
    except InputError as error:
        errors: Any = refusal(error)
        for name in reversed(error.field.split(".")):
            errors = {name: errors}
        raise Invalid(errors) from None


def clean_scale(parameter: str, given: Any) -> dict[str, Any]:
    """One parameter's limits and top, typed in any spelling. What is left out takes its default."""
    parse = parse_probability if parameter == "occupancy" else parse_number
    if isinstance(given, dict):
        given = dict(given)
        if isinstance(given.get("limits"), list):
            given["limits"] = [read_quantity(parse, limit) for limit in given["limits"]]
        if "top" in given:
            given["top"] = read_quantity(parse, given["top"])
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


class DeviceKind(Kind[Device]):
    name = "device"
    model = Device
    inputs = ("tag", "description", "lambda_du", "lambda_dd", "source")
    results = ("result",)
    ids_in_results = {"result.functions": "safety_function"}

    def prepare(self, writer: Writer, record: Device, changed: Collection[str]) -> None:
        if "tag" not in changed:
            return
        others = Device.objects.filter(study=writer.study).exclude(pk=record.id).values_list("tag", flat=True)
        if twin := next((tag for tag in others if bare_tag(tag) == bare_tag(record.tag)), None):
            raise Invalid({"tag": _("This study already has the device %(tag)s.") % {"tag": twin}})


def bare_tag(tag: str) -> str:
    """LV-621, lv 621 and LV621 are one device. Two records of it would hide that it is shared."""
    return fold(tag).replace(" ", "").replace("-", "").replace("_", "")


class SafetyFunctionKind(Kind[SafetyFunction]):
    name = "safety_function"
    model = SafetyFunction
    inputs = (
        *("safeguard", "trip_point", "safe_state", "response_time", "notes"),
        *(*SCALED, "avoidance", "vary", "link_pfd"),
    )
    results = ("result", "before_link")
    recorded = ("before_link",)
    ids_in_results = {
        "result.lopa.governing": "lopa_scenario",
        "result.groups.id": "voting_group",
        "result.missing.device": "device",
        **{
            f"result.{part}.group": "voting_group"
            for part in ("missing", "shortfalls", "reservations", "warnings")
        },
    }
    parent = "safeguard"

    def code_words(self) -> dict[str, Any]:
        bands = {code: sil_name(code) for code in ("none", "a", "b")}
        return parameter_names() | avoidance_names() | bands | dict(Verdict.choices)

    def clean(self, writer: Writer, record: SafetyFunction, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name in ("avoidance", "vary"):
            return _chosen(value, AVOIDANCE if name == "avoidance" else PARAMETERS)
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


class VotingGroupKind(Kind[VotingGroup]):
    name = "voting_group"
    model = VotingGroup
    inputs = ("function", "role", "voting", "devices", *GROUP_FIGURES, "source")
    parent = "function"

    def clean(self, writer: Writer, record: VotingGroup, name: str, value: Any) -> Any:
        if name != "voting":
            return super().clean(writer, record, name, value)
        try:
            return "{}oo{}".format(*parse_voting(clean_text(value)))
        except InputError as error:
            raise ValidationError(refusal(error)) from None

    def prepare(self, writer: Writer, record: VotingGroup, changed: Collection[str]) -> None:
        with refused_by_field():
            method_group(record, [])
