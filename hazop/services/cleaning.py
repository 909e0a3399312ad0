"""From a value as it was sent to the value that a model field stores."""

import json
import re
import unicodedata
from datetime import date, datetime
from typing import Any

import orjson
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from hazop.methods.languages import language_of
from hazop.methods.text import fold

# An Excel cell holds 32,767 characters, and every text must fit in one.
LONGEST_TEXT = 32_000
LARGEST_ID = 2**63 - 1
KEY = re.compile(r"[A-Za-z0-9_-]{1,40}")

_NESTED, _WRITTEN = (dict, list), (str, int, float)
_as_json = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_SURROGATE = re.compile("[\ud800-\udfff]")
_SLASHED_DATE = re.compile(r"([0-9]{1,2})[/.-]([0-9]{1,2})[/.-]([0-9]{4})")
_CLOCK = re.compile(r"([0-9]{1,2})(?:[h.]?([0-9]{2})|h)?")


def clean_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, _WRITTEN):
        raise ValidationError(_("This must be text."))
    text = unicodedata.normalize("NFC", str(value)).replace("\r\n", "\n").strip()
    if _UNSTORABLE.search(text):
        raise ValidationError(_("The text holds a character that cannot be stored."))
    if len(text) > LONGEST_TEXT:
        raise ValidationError(_("The text is longer than %(limit)d characters.") % {"limit": LONGEST_TEXT})
    return text


def is_sound_json(value: Any, depth: int = 20) -> bool:
    """False for a request that could not even be quoted in an error: too deep, or not Unicode."""
    level = [value] if isinstance(value, _NESTED) else []
    for _depth in range(depth):
        level = [
            inner
            for each in level
            for inner in (each.values() if isinstance(each, dict) else each)
            # Most are text, which this tells soonest.
            if type(inner) is not str and isinstance(inner, _NESTED)
        ]
        if not level:
            break
    else:
        return False
    try:
        orjson.dumps(value)
    except TypeError:
        # It also refuses a whole number of more than 64 bits.
        return not _SURROGATE.search(json.dumps(value, ensure_ascii=False, default=str))
    return True


def check_json(value: Any) -> None:
    try:
        text = _as_json(value)
    except ValueError:
        raise ValidationError(_("NaN and infinity are not allowed.")) from None
    if _UNSTORABLE.search(text) or "\\u0000" in text.replace("\\\\", ""):
        raise ValidationError(_("The text holds a character that cannot be stored."))


def clean_value(field: "models.Field[Any, Any]", value: Any, record: models.Model) -> Any:
    """For any field but a reference or JSON."""
    if (
        type(field) is models.TextField
        and not (field.choices or field.validators)
        and (text := clean_text(value))
    ):
        # Most of what is typed. Django has nothing more to check in it.
        return text
    if isinstance(field, models.CharField | models.TextField):
        value = _choice(field, clean_text(value)) if field.choices else clean_text(value)
    elif isinstance(value, dict | list) or (value is None and not field.null):
        raise ValidationError(_("This needs a single value."))
    elif isinstance(field, models.DateField | models.TimeField):
        value = _moment(field, clean_text(value))
    elif isinstance(field, models.IntegerField) and isinstance(value, bool | float):
        value = str(value)
    value = field.clean(value, record)
    if isinstance(value, datetime) and timezone.is_naive(value):
        value = timezone.make_aware(value)
    if isinstance(value, datetime) and not 1900 < value.year < 9000:
        raise ValidationError(_("The year is out of range."))
    return value


def _choice(field: "models.Field[Any, Any]", text: str) -> str:
    """A choice may be typed by its code or by its label."""
    if any(text == code for code, _label in field.flatchoices):
        return text
    choices = [(str(code), str(label)) for code, label in field.flatchoices]
    for code, label in choices:
        if fold(text) in (fold(code), fold(label)):
            return code
    if not text and field.blank:
        return text
    raise ValidationError(
        _("“%(text)s” is not one of: %(choices)s.")
        % {"text": text[:80], "choices": ", ".join(code for code, _label in choices)}
    )


def _moment(field: "models.Field[Any, Any]", text: str) -> str | date | None:
    if isinstance(field, models.TimeField):
        clock = _CLOCK.fullmatch(text)
        return f"{clock[1]}:{clock[2] or '00'}" if clock else text or None
    match = _SLASHED_DATE.fullmatch(text)
    if match is None:
        return text or None
    day, month, year = map(int, match.groups())
    if not language_of(get_language()).day_first:
        if day != month and max(day, month) <= 12:
            raise ValidationError(
                _("“%(text)s” could be two dates. Write it as YYYY-MM-DD.") % {"text": text}
            )
        if month > 12:
            day, month = month, day
    return f"{year}-{month:02}-{day:02}"
