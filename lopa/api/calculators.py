from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from hazop.api.calculators import Calculator
from hazop.services.numbers import Frequency, Number, Probability
from lopa.api.results import HumanErrorSerializer, LopaResultSerializer
from lopa.methods import spar_h
from lopa.methods.scenario import calculate
from lopa.methods.summary import summarise
from lopa.services.refusals import refusing
from lopa.services.tasks import figures_of

_MOST_FACTORS = 100


def _probabilities() -> serializers.ListField:
    return serializers.ListField(child=Probability(allow_null=True), required=False, max_length=_MOST_FACTORS)


def _part() -> serializers.DictField:
    help_text = f"Levels by factor: {', '.join(spar_h.FACTORS)}. An unnamed factor is nominal."
    return serializers.DictField(
        child=serializers.CharField(), required=False, allow_null=True, help_text=help_text
    )


class LopaInputs(serializers.Serializer[Any]):
    initiating_frequency = Frequency(allow_null=True, help_text="A year. Null gives an incomplete result.")
    tolerable_frequency = Frequency(allow_null=True, help_text="A year.")
    enabling = _probabilities()
    modifiers = _probabilities()
    pfds = _probabilities()


class Lopa(Calculator):
    """One LOPA scenario from bare numbers, with every PFD credited."""

    takes = LopaInputs
    answers = LopaResultSerializer

    def calculate(self, inputs: dict[str, Any]) -> dict[str, Any]:
        with refusing():
            return dict(summarise(calculate(**inputs)))


class SparHInputs(serializers.Serializer[Any]):
    profile = serializers.ChoiceField(spar_h.PROFILES)
    diagnosis = _part()
    action = _part()
    dependence = serializers.ChoiceField(spar_h.DEPENDENCES, default="zero")
    opportunities_per_year = Number(required=False, allow_null=True)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if all(attrs.get(part) is None for part in spar_h.NOMINAL):
            message = _("Give a diagnosis part, an action part or both.")
            raise serializers.ValidationError(dict.fromkeys(spar_h.NOMINAL, message))
        return attrs


class SparH(Calculator):
    """The probability of a human error."""

    takes = SparHInputs
    answers = HumanErrorSerializer

    def calculate(self, inputs: dict[str, Any]) -> dict[str, Any]:
        profile = inputs.pop("profile")
        with refusing():
            return figures_of(spar_h.assess(spar_h.Task(**inputs), profile))
