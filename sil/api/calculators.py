from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from rest_framework import serializers

from hazop.api.calculators import Calculator
from hazop.services.errors import Invalid
from hazop.services.numbers import Frequency, Number, Probability
from lopa.methods.findings import InputError
from sil.api import answers
from sil.methods.architecture import lowest_sff, sil_of_route_1h
from sil.methods.assessment import findings_json, graph_json, shift_json
from sil.methods.calibration import SCALED, Calibration
from sil.methods.integrated import integrated_pfd
from sil.methods.pfd import HARDWARE_TYPES, MOST_CHANNELS, Channel, Group, parse_voting
from sil.methods.plausibility import RATES, unit_queries
from sil.methods.risk_graph import PARAMETERS, GraphInputs
from sil.methods.sensitivity import ranked_shifts
from sil.methods.spurious import spurious_rate
from sil.methods.verification import by_annex_b
from sil.models.fields import read_interval, read_rate
from sil.services.kinds import clean_scale, refused_by_field


class Rate(serializers.FloatField):
    def __init__(self, **options: Any) -> None:
        super().__init__(help_text='An hour. Text such as "500 FIT" or "0.004/year" is read too.', **options)

    def to_internal_value(self, data: Any) -> Any:
        return read_rate(data)


class Interval(serializers.FloatField):
    def __init__(self, **options: Any) -> None:
        super().__init__(help_text='Hours. Text such as "6 months" is read too.', **options)

    def to_internal_value(self, data: Any) -> Any:
        return read_interval(data)


class Demand(Frequency):
    """Unlike other frequencies it may be zero, which belongs to W1."""

    def to_internal_value(self, data: Any) -> Any:
        return 0.0 if data == 0 and not isinstance(data, bool) else super().to_internal_value(data)


class RiskGraphInputs(serializers.Serializer[Any]):
    injury = Number(allow_null=True, help_text="Fatalities.")
    environment = Number(allow_null=True, help_text="A grade.")
    cost = Number(allow_null=True)
    occupancy = Probability(allow_null=True)
    avoidable = serializers.BooleanField(allow_null=True, help_text="True is P_A.")
    demand_rate = Demand(allow_null=True, help_text="A year.")
    vary = serializers.ListField(
        child=serializers.ChoiceField(PARAMETERS),
        required=False,
        allow_null=True,
        help_text="By default all but `avoidable`.",
    )
    calibration = serializers.DictField(
        required=False,
        allow_null=True,
        help_text='As `{"cost": {"limits": [1e4, 5e4, 1e5], "top": 5e5}}`. The rest keeps its default.',
    )

    def validate_calibration(self, given: dict[str, Any] | None) -> Calibration | None:
        scales, errors = {}, {}
        for name, scale in (given or {}).items():
            try:
                if name not in SCALED:
                    raise ValidationError(_("The choices are: %s.") % ", ".join(SCALED))
                scales[name] = clean_scale(name, scale)
            except ValidationError as error:
                errors[name] = error.messages
        if errors:
            raise Invalid({"calibration": errors})
        return Calibration.from_json(scales)


class RiskGraph(Calculator):
    """The required SIL from the calibrated risk graph, and the nearest changes that would alter it."""

    takes = RiskGraphInputs
    answers = answers.GraphAnswer

    def calculate(self, inputs: dict[str, Any]) -> dict[str, Any]:
        calibration = inputs.get("calibration") or Calibration()
        vary = SCALED if inputs.get("vary") is None else inputs["vary"]
        with refused_by_field():
            values = GraphInputs(**{name: inputs[name] for name in PARAMETERS})
            ranked = [shift_json(each) for each in ranked_shifts(values, vary, calibration)]
            return graph_json(values, vary, calibration) | {"ranked": ranked}


class ChannelRates(serializers.Serializer[Any]):
    lambda_du = Rate(allow_null=True)
    lambda_dd = Rate(required=False, allow_null=True)
    lambda_s = Rate(required=False, allow_null=True)


class PfdInputs(serializers.Serializer[Any]):
    voting = serializers.CharField(help_text="Such as `2oo3`.")
    lambda_du = Rate(required=False, allow_null=True)
    lambda_dd = Rate(required=False, allow_null=True)
    beta = Probability(required=False, allow_null=True)
    beta_d = Probability(required=False, allow_null=True)
    test_interval_h = Interval(allow_null=True)
    mttr_h = Interval(required=False, allow_null=True)
    mrt_h = Interval(required=False, allow_null=True)
    test_coverage = Probability(required=False, allow_null=True, help_text="By default 1.")
    mission_h = Interval(required=False, allow_null=True)
    pst_interval_h = Interval(required=False, allow_null=True)
    pst_coverage = Probability(required=False, allow_null=True, help_text="The share of λDU that it reveals.")
    channels = serializers.ListField(
        child=ChannelRates(),
        required=False,
        allow_null=True,
        max_length=MOST_CHANNELS,
        help_text="One for each channel, in place of `lambda_du` and `lambda_dd`.",
    )
    lambda_s = Rate(required=False, allow_null=True)
    device_type = serializers.ChoiceField(HARDWARE_TYPES, required=False, allow_null=True)
    detected_trips = serializers.BooleanField(required=False, help_text="Adds λDD to the spurious rate.")


class Pfd(Calculator):
    """PFDavg and PFH of one voted group. An input may be left out only where it has no part in the result."""

    takes = PfdInputs
    answers = answers.PfdAnswer

    def calculate(self, inputs: dict[str, Any]) -> dict[str, Any]:
        with refused_by_field():
            group = _group(inputs)
        result = by_annex_b(group)
        channels = inputs.get("channels") or [{}]
        if absent := [
            f.field for f in result.missing if any(f.field not in inputs | each for each in channels)
        ]:
            raise Invalid(dict.fromkeys(absent, _("This is required.")))
        return {
            "pfd": result.pfd,
            "pfh": result.pfh,
            "pfd_integrated": None if result.missing else integrated_pfd(group),
            "spurious_rate": spurious_rate(group),
            "sff": lowest_sff(group),
            "sil_route_1h": sil_of_route_1h(group),
            "common_cause_pfd": result.common_cause_pfd,
            "fault_tolerance": group.fault_tolerance,
            "missing": findings_json(result.missing),
            "warnings": findings_json([*result.warnings, *unit_queries(group)]),
        }


def _group(inputs: dict[str, Any]) -> Group:
    """A rate that a channel leaves out is the group's."""
    given = {name: value for name, value in inputs.items() if value is not None}
    shared = {name: given.pop(name) for name in RATES if name in given}
    shared["hardware_type"] = given.pop("device_type", None)
    listed = given.pop("channels", [{}] * parse_voting(given["voting"])[1])
    if not listed:
        raise InputError("channel_count", "channels", count=0, voting=given["voting"])
    return Group(**given, channels=tuple(Channel(**shared | each) for each in listed))
