"""The engine's refusals as sentences."""

from typing import Any

from django.utils.formats import get_format
from django.utils.translation import gettext as _

from fuzzyrisk.furia import FuriaError
from fuzzyrisk.furia.errors import Code
from hazop.methods.notation import written
from screening.services.code_wording import condition_in_words, module_names, term_name, variable_names


def refusal_in_words(error: FuriaError) -> str:
    params: dict[str, Any] = dict(error.params)
    if "term" in params:
        params["term"] = term_name(params["variable"], params["term"])
    for name, word in (
        ("variable", variable_names().get),
        ("module", module_names().get),
        ("when", condition_in_words),
        ("expected", _expectations().get),
    ):
        if name in params:
            params[name] = word(params[name])
    return _sentences()[error.code] % {name: _shown(value) for name, value in params.items()}


def _shown(value: object) -> str:
    if isinstance(value, int | float):
        return written(value, get_format("DECIMAL_SEPARATOR"))
    return str(value)[:200]


def _expectations() -> dict[str, str]:
    return {
        "object": _("an object"),
        "list": _("a list"),
        "number": _("a number"),
        "code": _("a term's name, of up to 40 characters and with no slash"),
    }


def _sentences() -> dict[Code, str]:
    return {
        "unknown_accident": _("“%(accident)s” is not one of FURIA's accidents."),
        "unknown_input": _("“%(input)s” is not an input of FURIA."),
        "not_a_number": _("“%(input)s” must be a finite number."),
        "impossible_value": _("%(value)s is not physically possible here. Check the sign and the unit."),
        "malformed": _("%(place)s must be %(expected)s."),
        "missing_key": _("%(place)s lacks “%(key)s”."),
        "unknown_key": _("%(place)s has no “%(key)s”."),
        "bad_range": _(
            "The range of %(variable)s cannot run from %(minimum)s to %(maximum)s. "
            "A range must rise, and risk and criticality run from 0 to 10."
        ),
        "too_few_terms": _("At least %(limit)s terms are needed for %(variable)s."),
        "too_many_terms": _("At most %(limit)s terms are allowed for %(variable)s."),
        "duplicate_term": _("There is already a term “%(term)s” for %(variable)s."),
        "peak_out_of_range": _(
            "The peak of “%(term)s” must lie in the range of %(variable)s, %(minimum)s to %(maximum)s."
        ),
        "peaks_not_rising": _("The peak of “%(term)s” must lie above that of the term before it."),
        "unknown_term": _("%(module)s has a rule with “%(term)s”, which is not a term of %(variable)s."),
        "duplicate_rule": _("%(module)s has two rules for this case (%(when)s)."),
        "missing_rule": _("This would leave a gap: %(module)s would have no rule for this case (%(when)s)."),
        "ambiguous_substance": _(
            "“%(query)s” could be several substances. Give the full name or the CAS number."
        ),
        "bad_cas_number": _("“%(query)s” is not a valid CAS number. Check its digits."),
        "unknown_substance": _("The library has no “%(query)s”. Try its English name or its CAS number."),
    }
