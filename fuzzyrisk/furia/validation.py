"""Refusing a definition that is malformed or leaves a gap.

Every error has `place`, the path into the JSON, such as "rules.jet_fire.3.then". Lists count from 0.
"""

from collections.abc import Collection
from itertools import product
from typing import Any, cast

from fuzzyrisk.furia.errors import FuriaError
from fuzzyrisk.furia.schema import (
    INPUT_OF_VARIABLE,
    MODULES,
    OUTPUT_RANGE,
    OUTPUTS,
    Definition,
    condition,
    is_number,
    term_codes,
)

FEWEST_TERMS, MOST_TERMS = 2, 9
_LONGEST_CODE = 40
_LARGEST = 1e12


def validated(data: object) -> Definition:
    """`data` itself, once it is known that every input fires a rule."""
    parts = mapping(data, "", ("variables", "rules"))
    variables = mapping(parts["variables"], "variables", (*INPUT_OF_VARIABLE, *OUTPUTS))
    for name, variable in variables.items():
        check_variable(name, variable)
    definition = cast(Definition, data)
    for module in mapping(parts["rules"], "rules", MODULES):
        _check_rules(definition, module)
    return definition


def check_variable(name: str, data: object) -> None:
    place = f"variables.{name}"
    variable = mapping(data, place, ("minimum", "maximum", "terms"))
    minimum, maximum = (_number(variable[key], f"{place}.{key}") for key in ("minimum", "maximum"))
    # The bands are fixed points on the output's scale.
    if minimum >= maximum or (name in OUTPUTS and (minimum, maximum) != OUTPUT_RANGE):
        raise FuriaError("bad_range", place=place, variable=name, minimum=minimum, maximum=maximum)
    terms = _list(variable["terms"], f"{place}.terms")
    if len(terms) < FEWEST_TERMS:
        raise FuriaError("too_few_terms", place=f"{place}.terms", variable=name, limit=FEWEST_TERMS)
    if len(terms) > MOST_TERMS:
        raise FuriaError("too_many_terms", place=f"{place}.terms", variable=name, limit=MOST_TERMS)
    for index, entry in enumerate(terms):
        at = f"{place}.terms.{index}"
        term = mapping(entry, at, ("code", "peak"), optional=("origin",))
        code, peak = _code(term["code"], f"{at}.code"), _number(term["peak"], f"{at}.peak")
        if any(earlier["code"] == code for earlier in terms[:index]):
            raise FuriaError("duplicate_term", place=f"{at}.code", variable=name, term=code)
        named = {"place": f"{at}.peak", "variable": name, "term": code}
        if not minimum <= peak <= maximum:
            raise FuriaError("peak_out_of_range", **named, minimum=minimum, maximum=maximum)
        if index and peak <= terms[index - 1]["peak"]:
            raise FuriaError("peaks_not_rising", **named)


def _check_rules(definition: Definition, module: str) -> None:
    place = f"rules.{module}"
    variables, output, _ = MODULES[module]
    codes = {variable: term_codes(definition, variable) for variable in (*variables, output)}

    def check_term(variable: str, term: object, at: str) -> None:
        if _code(term, at) not in codes[variable]:
            raise FuriaError("unknown_term", place=at, module=module, variable=variable, term=term)

    covered = set()
    for index, rule in enumerate(_list(definition["rules"][module], place)):
        at = f"{place}.{index}"
        mapping(rule, at, ("when", "then"), optional=("origin",))
        for variable, term in mapping(rule["when"], f"{at}.when", variables).items():
            check_term(variable, term, f"{at}.when.{variable}")
        check_term(output, rule["then"], f"{at}.then")
        if condition(module, rule) in covered:
            raise FuriaError("duplicate_rule", place=at, module=module, when=dict(rule["when"]))
        covered.add(condition(module, rule))
    for terms in product(*(codes[variable] for variable in variables)):
        if terms not in covered:
            when = dict(zip(variables, terms, strict=True))
            raise FuriaError("missing_rule", place=place, module=module, when=when)


def mapping(
    data: object, place: str, keys: Collection[str], optional: Collection[str] = ()
) -> dict[str, Any]:
    if not isinstance(data, dict):
        raise FuriaError("malformed", place=place, expected="object")
    for key in keys:
        if key not in data:
            raise FuriaError("missing_key", place=place, key=key)
    for key in data:
        if key not in keys and key not in optional:
            raise FuriaError("unknown_key", place=place, key=str(key))
    return data


def _list(data: object, place: str) -> list[Any]:
    if not isinstance(data, list):
        raise FuriaError("malformed", place=place, expected="list")
    return data


def _number(data: object, place: str) -> float:
    if not is_number(data) or abs(data) > _LARGEST:
        raise FuriaError("malformed", place=place, expected="number")
    return data


def _code(data: object, place: str) -> str:
    if not isinstance(data, str) or not data.strip() or not data.isprintable() or len(data) > _LONGEST_CODE:
        raise FuriaError("malformed", place=place, expected="code")
    return data
