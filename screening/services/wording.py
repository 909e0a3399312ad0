"""A stored result in the reader's language, for pages and reports."""

from dataclasses import dataclass

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from fuzzyrisk.furia.schema import MODULES
from hazop.services.kinds import Values
from screening.services import code_wording as words


@dataclass(frozen=True)
class WordedRule:
    when: str
    # The same condition, as a term for each variable.
    terms: dict[str, str]
    then: str
    strength: float
    origin: str
    origin_name: str


@dataclass(frozen=True)
class WordedResult:
    """While an input is missing, `band` is "Incomplete", `risk` is empty and `advice` names the input."""

    accident: str
    risk: str
    band: str
    band_code: str
    advice: str
    criticality: str
    # Each input's name, and its value with the unit.
    inputs: list[tuple[str, str]]
    warnings: list[str]
    rules: list[WordedRule]
    criticality_rules: list[WordedRule]


def in_words(accident: str, result: Values) -> WordedResult:
    """Takes a screening's `accident` and `result`, from a record or from a snapshot."""
    names, band, given = words.input_names(), result.get("band"), result.get("inputs", {})
    missing = ", ".join(names[name] for name in result.get("missing", ()))
    return WordedResult(
        accident=words.module_names()[accident],
        risk=words.on_scale(result.get("risk")),
        band=words.band_names()[band] if band else _("Incomplete"),
        band_code=band or "incomplete",
        advice=words.band_advice()[band] if band else _("Missing: %(inputs)s") % {"inputs": missing},
        criticality=words.on_scale(result.get("criticality")),
        inputs=[
            (capfirst(names[name]), words.quantity(name, given[name])) for name in names if name in given
        ],
        warnings=[*map(_held, result.get("held", ())), *map(_caution, result.get("cautions", ()))],
        rules=[_rule(rule) for rule in result.get("rules", ())],
        criticality_rules=[_rule(rule) for rule in result.get("criticality_rules", ())],
    )


def _held(held: Values) -> str:
    return _("%(input)s of %(given)s is beyond the model's range, and is held at %(limit)s.") % {
        "input": capfirst(words.input_names()[held["name"]]),
        "given": words.quantity(held["name"], held["given"]),
        "limit": words.quantity(held["name"], held["held_at"]),
    }


def _caution(code: str) -> str:
    return {
        "population_close": _(
            "People are closer than FURIA can tell apart. "
            "Check how far the effects reach before setting this scenario aside."
        ),
        "renamed": _("The substance was renamed, so the data of its old name are set aside."),
        "solution": _("The substance is a solution. The data of the pure gas do not hold: type its own."),
        "not_monotonic": _("This study's rules for this accident rate a worse case below a milder one."),
    }[code]


def _rule(rule: Values) -> WordedRule:
    return WordedRule(
        when=words.condition_in_words(rule["when"]),
        terms=words.terms_in_words(rule["when"]),
        then=words.term_name(MODULES[rule["module"]].output, rule["then"]),
        strength=rule["strength"],
        origin=rule["origin"],
        origin_name=words.origin_names()[rule["origin"]],
    )
