"""Whose each term and rule is. Worked out afresh, so that an edit can never pass for a published figure."""

from fuzzyrisk.furia.defaults import default_definition
from fuzzyrisk.furia.schema import Definition, Origin, Rule, Term, Variable, condition


def with_origins(definition: Definition) -> Definition:
    """A copy of a valid definition, in which all that differs from the default is marked "study"."""
    default = default_definition()
    return {
        "variables": {
            name: _variable(definition["variables"][name], original)
            for name, original in default["variables"].items()
        },
        "rules": {
            module: _rules(module, definition["rules"][module], originals)
            for module, originals in default["rules"].items()
        },
    }


def _outlines(variable: Variable) -> list[tuple[str, float, float, float]]:
    """Moving a peak also moves its neighbours' feet, so a term is its code and three points."""
    terms = variable["terms"]
    points = [variable["minimum"], *(term["peak"] for term in terms), variable["maximum"]]
    return [(term["code"], points[at], points[at + 1], points[at + 2]) for at, term in enumerate(terms)]


def _variable(variable: Variable, original: Variable) -> Variable:
    known = dict(zip(_outlines(original), (term["origin"] for term in original["terms"]), strict=True))
    terms: list[Term] = [
        {"code": term["code"], "peak": term["peak"], "origin": known.get(outline, "study")}
        for term, outline in zip(variable["terms"], _outlines(variable), strict=True)
    ]
    return {"minimum": variable["minimum"], "maximum": variable["maximum"], "terms": terms}


def _rules(module: str, rules: list[Rule], originals: list[Rule]) -> list[Rule]:
    known = {(condition(module, rule), rule["then"]): rule["origin"] for rule in originals}

    def origin(rule: Rule) -> Origin:
        return known.get((condition(module, rule), rule["then"]), "study")

    return [{"when": dict(rule["when"]), "then": rule["then"], "origin": origin(rule)} for rule in rules]
