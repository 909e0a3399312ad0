"""Serializer fields that take a JSON number, or any spelling that a cell takes."""

from collections.abc import Callable
from typing import Any

from rest_framework import serializers

from hazop.methods.quantities import parse_frequency, parse_number, parse_probability
from hazop.models.fields import read_quantity


class Number(serializers.FloatField):
    parse: Callable[[Any], Any] = staticmethod(parse_number)

    def to_internal_value(self, data: Any) -> Any:
        number = read_quantity(self.parse, data)
        if number is None and not self.allow_null:
            self.fail("null")
        return number


class Frequency(Number):
    parse = staticmethod(parse_frequency)


class Probability(Number):
    parse = staticmethod(parse_probability)
