"""Reading a row's ratings against the study's matrix."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

import orjson
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.methods.matrix import OVERALL, Matrix
from hazop.methods.quantities import parse_frequency, parse_number
from hazop.methods.rating import RESULTS, STAGES, Rating, Ratings, assess, blank_rating, is_blank
from hazop.methods.text import fold
from hazop.models.fields import read_quantity
from hazop.services.cleaning import clean_text
from hazop.services.errors import MOST_NAMED, Invalid
from hazop.services.wording import in_language

# A study's Matrix lasts for one request, so for one reader's language.
_KNOWN: WeakKeyDictionary[Matrix, dict[str, bytes]] = WeakKeyDictionary()


def clean_ratings(matrix: Matrix, sent: Mapping[str, Any]) -> Ratings:
    """New, assessed ratings. Results among the values sent are ignored."""
    ratings, errors = {}, {}
    for stage, values in sent.items():
        try:
            if stage not in STAGES or not isinstance(values, Mapping):
                raise Invalid(
                    {"stage": _("The stages are before, current and after, and each is an object.")}
                )
            ratings[stage] = _clean_rating(matrix, values)
        except Invalid as error:
            errors[stage] = error.errors
            if len(errors) == MOST_NAMED:
                break
    if errors:
        raise Invalid(errors)
    assess(matrix, list(ratings.values()))
    return {stage: rating for stage, rating in ratings.items() if not is_blank(rating)}


def clean_ratings_once(matrix: Matrix, sent: Mapping[str, Any]) -> Ratings:
    """For a long edit, whose rows have few ratings between them. Each still gets its own copy."""
    known, typed = _KNOWN.setdefault(matrix, {}), repr(sent)
    if typed not in known:
        known[typed] = orjson.dumps(clean_ratings(matrix, sent))
    ratings: Ratings = orjson.loads(known[typed])
    return ratings


def _clean_rating(matrix: Matrix, values: Mapping[str, Any]) -> Rating:
    rating = blank_rating()
    cleaned: Any = rating
    errors = {}
    for name, value in values.items():
        try:
            if name in _READERS:
                cleaned[name] = _READERS[name](matrix, value)
            elif name not in RESULTS:
                raise ValidationError(_("There is no such field to write."))
        except ValidationError as error:
            errors[name] = error.messages
            if len(errors) == MOST_NAMED:
                break
    if errors:
        raise Invalid(errors)
    return rating


def _by_category(matrix: Matrix, sent: Any, read: Callable[[str, Any], Any]) -> dict[str, Any]:
    categories = [OVERALL, *(category["code"] for category in matrix.definition["categories"])]
    if not isinstance(sent, Mapping) or not set(sent) <= set(categories):
        raise ValidationError(
            _("This is an object whose keys are among: %(categories)s.")
            % {"categories": ", ".join(categories)}
        )
    values = {category: read(category, value) for category, value in sent.items()}
    return {category: value for category, value in values.items() if value is not None}


def _levels(matrix: Matrix, sent: Any, levels: Sequence[Mapping[str, Any]]) -> dict[str, str]:
    return _by_category(matrix, sent, lambda _category, typed: level_code(levels, typed))


def _quantity(matrix: Matrix, code: str, typed: Any) -> float | None:
    """It may be typed with its category's unit, before or after."""
    unit = next((each.get("unit") for each in matrix.definition["categories"] if each["code"] == code), None)
    if unit and isinstance(typed, str):
        typed = re.sub(rf"(?i)^\s*{re.escape(unit)}|{re.escape(unit)}\s*$", "", typed).strip() or typed
    quantity = read_quantity(parse_number, typed)
    if quantity is not None and code not in matrix.quantity_limits:
        message = _(
            "Category “%(code)s” has no limits in the risk matrix, so a quantity cannot give its level."
        )
        raise ValidationError(message % {"code": code})
    if quantity is not None and quantity < 0:
        raise ValidationError(_("A quantity cannot be negative."))
    return quantity


def _detection(matrix: Matrix, typed: Any) -> str | None:
    if not matrix.detection_ranks and clean_text(typed):
        raise ValidationError(_("This matrix has no detection scale. The FMEA preset has one."))
    return level_code(matrix.definition.get("detections", ()), typed)


_READERS: dict[str, Callable[[Matrix, Any], Any]] = {
    "likelihood": lambda matrix, sent: level_code(matrix.definition["likelihoods"], sent),
    "frequency": lambda matrix, sent: read_quantity(parse_frequency, sent),
    "severity": lambda matrix, sent: _levels(matrix, sent, matrix.definition["severities"]),
    "likelihoods": lambda matrix, sent: _levels(matrix, sent, matrix.definition["likelihoods"]),
    "quantities": lambda matrix, sent: _by_category(matrix, sent, partial(_quantity, matrix)),
    "detection": _detection,
}


def level_code(levels: Sequence[Mapping[str, Any]], typed: Any) -> str | None:
    """A level may be typed by its code or by its name."""
    text = clean_text(typed)
    if not text:
        return None
    for level in levels:
        if fold(level["code"]) == fold(text):
            return str(level["code"])
    named = [
        level for level in levels if fold(text) in (fold(level["name"]), fold(in_language(level["name"])))
    ]
    if len(named) == 1:
        return str(named[0]["code"])
    raise ValidationError(
        _("“%(text)s” is not a level of this matrix. Use one of: %(codes)s.")
        % {"text": text[:80], "codes": ", ".join(level["code"] for level in levels)}
    )
