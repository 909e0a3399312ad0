"""Reading a row's ratings against the study's matrix."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.methods.matrix import OVERALL, Matrix
from hazop.methods.quantities import parse_frequency
from hazop.methods.rating import STAGES, Rating, Ratings, assess, blank_rating, is_blank
from hazop.methods.text import fold
from hazop.models.fields import read_quantity
from hazop.services.cleaning import clean_text
from hazop.services.errors import Invalid
from hazop.services.wording import in_language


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
    if errors:
        raise Invalid(errors)
    assess(matrix, list(ratings.values()))
    return {stage: rating for stage, rating in ratings.items() if not is_blank(rating)}


def _clean_rating(matrix: Matrix, values: Mapping[str, Any]) -> Rating:
    rating, errors = blank_rating(), {}
    for name, value in values.items():
        try:
            if name == "likelihood":
                rating["likelihood"] = level_code(matrix.definition["likelihoods"], value)
            elif name == "frequency":
                rating["frequency"] = read_quantity(parse_frequency, value)
            elif name == "severity":
                rating["severity"] = _clean_severity(matrix, value)
            elif name not in rating:
                raise ValidationError(_("There is no such field to write."))
        except ValidationError as error:
            errors[name] = error.messages
    if errors:
        raise Invalid(errors)
    return rating


def _clean_severity(matrix: Matrix, sent: Any) -> dict[str, str]:
    categories = [OVERALL, *(category["code"] for category in matrix.definition["categories"])]
    if not isinstance(sent, Mapping) or not set(sent) <= set(categories):
        raise ValidationError(
            _("Severity is an object whose keys are among: %(categories)s.")
            % {"categories": ", ".join(categories)}
        )
    codes = {category: level_code(matrix.definition["severities"], value) for category, value in sent.items()}
    return {category: code for category, code in codes.items() if code is not None}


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
