"""A study's terms and rules, kept as what differs from the default so that each rule is a cell of its own."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

from fuzzyrisk.furia.defaults import default_definition
from fuzzyrisk.furia.errors import FuriaError
from fuzzyrisk.furia.schema import MODULES, Definition, Rule, condition, term_codes
from fuzzyrisk.furia.validation import check_variable, mapping

SEPARATOR = "/"


def rule_key(module: str, rule: Rule) -> str:
    """A rule's terms in the module's order, such as "small/very_low"."""
    return SEPARATOR.join(condition(module, rule))


def edited_definition(variables: Mapping[str, Any], rules: Mapping[str, Any]) -> Definition:
    """The default with parts of its variables replaced, and with other conclusions by module and rule key.

    The default rules of a removed term go with it. A new term has no rules until `rules` gives them.

    >>> edited = edited_definition({}, {"jet_fire": {"very_low/very_low": "low"}})
    >>> edited["rules"]["jet_fire"][0]["then"]
    'low'
    """
    definition = default_definition()
    for name, parts in mapping(variables, "variables", (), definition["variables"]).items():
        place = f"variables.{name}"
        variable: Any = definition["variables"][name] | mapping(
            parts, place, (), ("minimum", "maximum", "terms")
        )
        check_variable(name, variable)
        if any(SEPARATOR in term["code"] for term in variable["terms"]):
            raise FuriaError("malformed", place=f"{place}.terms", expected="code")
        definition["variables"][name] = variable
    mapping(rules, "rules", (), MODULES)
    for module in MODULES:
        definition["rules"][module] = list(_rules(definition, module, rules.get(module, {})))
    return definition


def _rules(definition: Definition, module: str, edits: object) -> Iterator[Rule]:
    variables = MODULES[module].variables
    combinations = product(*(term_codes(definition, variable) for variable in variables))
    conditions = {SEPARATOR.join(terms): terms for terms in combinations}
    conclusions = {rule_key(module, rule): rule["then"] for rule in definition["rules"][module]}
    conclusions |= mapping(edits, f"rules.{module}", (), conditions)
    for key, terms in conditions.items():
        if conclusions.get(key, "") != "":
            yield {
                "when": dict(zip(variables, terms, strict=True)),
                "then": conclusions[key],
                "origin": "study",
            }
