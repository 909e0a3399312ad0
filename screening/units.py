"""FURIA's inputs as people type them, with a unit."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.methods.quantities import exact, parse_number
from hazop.methods.text import fold
from hazop.models.fields import read_quantity
from screening.fields import parse_small_number

# By unit, what to add and what then to multiply by. The first is the input's own.
Units = dict[str, tuple[Decimal, Decimal]]


def _units(*lines: tuple[str, str | Decimal] | tuple[str, str | Decimal, str]) -> Units:
    return {
        name: (Decimal(shift[0] if shift else 0), Decimal(factor))
        for names, factor, *shift in lines
        for name in names.split(", ")
    }


_FAHRENHEIT = Decimal(5) / 9
_CELSIUS = "°c, c, celsius, deg c, degc, degrees, degrees c, graus, graus c, graus celsius, °"
_TEMPERATURE = _units(
    (_CELSIUS, "1"), ("k, kelvin", "1", "-273.15"), ("°f, f, deg f, degf", _FAHRENHEIT, "-32")
)
_UNITS: dict[str, Units] = {
    "distance_m": _units(
        ("m, metre, metres, meter, meters, metro, metros", "1"),
        ("km, kilometres, kilometers, quilometros", "1000"),
        ("ft, feet, foot, pes", "0.3048"),
        ("mi, mile, miles, milha, milhas", "1609.344"),
    ),
    "inventory_t": _units(
        ("t, te, tonne, tonnes, ton, tons, tonelada, toneladas", "1"),
        ("kg, kilograms, quilos", "0.001"),
        ("lb, lbs, pounds", "0.00045359237"),
    ),
    "process_temperature_c": _TEMPERATURE,
    "boiling_point_c": _TEMPERATURE,
    "vaporisation_index": _units((f"{_CELSIUS}, k", "1"), ("°f, f", _FAHRENHEIT)),
    "molar_mass": _units(("g/mol, kg/kmol, g/gmol, g mol-1", "1"), ("kg/mol", "1000")),
    "lfl_percent": _units(("%, vol%, vol %, vol.%, % vol, %vol, % v/v, %v/v", "1"), ("ppm", "0.0001")),
    "idlh_ppm": _units(("ppm, ppmv", "1"), ("ppb", "0.001"), ("%, vol%", "10000")),
}
_SMALL = ("process_temperature_c", "boiling_point_c", "vaporisation_index", "molar_mass", "lfl_percent")
_MEASURE = re.compile(r"(?P<number>[^a-z°%]*[0-9](?: ?e[+-]?[0-9]+)?) ?(?P<unit>[a-z°%].*?)\.?")
_LONGEST = 80


def read_measure(name: str, value: Any) -> Any:
    """The number in the input's own unit. What has no unit comes back as it is."""
    if name not in _UNITS or not isinstance(value, str) or len(value) > _LONGEST:
        return value
    text = fold(value.replace("º", "°").replace("℃", "°c")).replace("° ", "°")
    match = _MEASURE.fullmatch(text)
    if not match or _is_number(value):
        return value
    units = _UNITS[name]
    if match["unit"] not in units:
        known = ", ".join({conversion: unit for unit, conversion in reversed(units.items())}.values())
        message = _("“%(text)s” is not a number in one of these units: %(units)s.")
        raise ValidationError(message % {"text": value, "units": known})
    shift, factor = units[match["unit"]]
    is_small = name in _SMALL and match["unit"] != "ppm"
    parse: Callable[[Any], Decimal] = parse_small_number if is_small else parse_number
    number = read_quantity(parse, match["number"]) or 0.0
    return float(f"{(exact(number) + shift) * factor:.12g}")


def _is_number(text: str) -> bool:
    """Letters may be a part of the number, as in 1e3 or 2 x 10^3."""
    try:
        read_quantity(parse_number, text)
    except ValidationError:
        return False
    return True
