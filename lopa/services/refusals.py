"""The calculations' refusals, in words."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.formats import get_format
from django.utils.translation import gettext as _

from hazop.methods.notation import written
from hazop.services.errors import Invalid
from lopa.methods.findings import InputError
from lopa.services.task_wording import factor_labels, level_labels


def figure(value: float | None) -> str:
    """A number in the reader's notation."""
    return "—" if value is None else written(value, get_format("DECIMAL_SEPARATOR"))


def no_lopa_of_its_own() -> str:
    return _("A cross-reference has no LOPA of its own. That of the row it refers to holds for it.")


def refusal_text(error: InputError, names: Mapping[Any, str] | None = None) -> str:
    """`names` has what to call the keys that the error cites."""
    names = names or {}
    given: dict[str, Any] = dict(error.params)
    params = {name: figure(value) if isinstance(value, float) else value for name, value in given.items()}
    params["choices"] = ", ".join(given.get("choices", ()))
    if error.code == "unknown_level":
        params["factor"] = factor_labels().get(given["factor"], given["factor"]).lower()
        params["choices"] = ", ".join(f"{level_labels()[each]} ({each})" for each in given["choices"])
    params["path"] = " → ".join(names.get(key, str(key)) for key in given.get("path", ()))
    fork = given.get("fork")
    params["fork"] = _("the fork after “%s”") % (names.get(fork) or fork) if fork else _("the first fork")
    if "total" in given:
        # Four figures would write 0.99999 as 1.
        params["total"] = f"{given['total']:.12g}".replace(".", get_format("DECIMAL_SEPARATOR"))
    messages = {
        "not_a_number": _("“%(value)s” is not a number."),
        "not_finite": _("“%(value)s” is not a finite number."),
        "negative": _("%(value)s is negative, which this cannot be."),
        "too_low": _("%(value)s is too low: the least is %(lowest)s."),
        "too_high": _("%(value)s is too high: the most is %(highest)s."),
        "probability_range": _("%(value)s is out of range: a probability lies between 0 and 1."),
        "unknown_choice": _("“%(value)s” is not one of: %(choices)s."),
        "unknown_level": _("“%(value)s” is not a level of %(factor)s here. Use one of: %(choices)s."),
        "duplicate": _("“%(key)s” is given twice."),
        "branches_sum": _("The branches of %(fork)s add up to %(total)s. They must add up to 1."),
        "two_remainders": _("Only one branch of %(fork)s can take the rest."),
        "too_deep": _("A path through a tree has at most %(deepest)s forks."),
        "loop": _("This link would form a loop: %(path)s."),
    }
    return messages[error.code] % params


@contextmanager
def refusing(field: str = "") -> Iterator[None]:
    """Turns a calculation's refusal into Invalid, under `field` or else the calculation's own."""
    try:
        yield
    except InputError as error:
        raise Invalid({field or error.field: refusal_text(error)}) from None


@contextmanager
def refusing_value(names: Mapping[Any, str] | None = None) -> Iterator[None]:
    """The same while one field is being cleaned, where the writer knows which it is."""
    try:
        yield
    except InputError as error:
        raise ValidationError(refusal_text(error, names)) from None
