from collections.abc import Mapping
from datetime import date, datetime
from functools import cache
from pathlib import Path
from typing import Any

import orjson
from django import template
from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.templatetags.static import static
from django.utils.formats import get_format
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from hazop.extensions import SLOTS
from hazop.methods.languages import language_of
from hazop.methods.matrix import text_colour_on
from hazop.methods.notation import written
from hazop.services.dates import day_text, moment_text

register = template.Library()
_AS_DJANGO_DOES = orjson.OPT_NON_STR_KEYS | orjson.OPT_PASSTHROUGH_DATETIME


@register.filter
def number(value: float | None) -> str:
    return "" if value is None else written(value, get_format("DECIMAL_SEPARATOR"))


@register.filter
def item(mapping: Mapping[Any, Any], key: Any) -> Any:
    return mapping.get(key, "")


@register.filter
def moment(value: datetime) -> SafeString:
    """The browser rewrites it in its own time zone."""
    return format_html('<time datetime="{}">{}</time>', value.isoformat(), moment_text(value))


@register.filter
def day(value: date | str | None) -> str:
    return day_text(value)


@register.simple_tag
def date_pattern() -> str:
    return language_of(get_language()).date_format


@register.filter
def risk_chip(risk_class: Mapping[str, str]) -> SafeString:
    colour, name = risk_class["colour"], risk_class["name"] or risk_class["code"]
    return format_html(
        '<span class="chip" style="background:{};color:{}">{}</span>', colour, text_colour_on(colour), name
    )


@register.filter
def in_script(value: Any) -> SafeString:
    """The text that `json_script` would give, in a tenth of the time."""
    encoder = DjangoJSONEncoder()
    try:
        text = orjson.dumps(value, encoder.default, _AS_DJANGO_DOES).decode()
    except TypeError:
        # Such as a whole number of more than 64 bits.
        text = encoder.encode(value)
    return SafeString(text.replace("<", "\\u003C").replace(">", "\\u003E").replace("&", "\\u0026"))


@register.simple_tag
def slot(name: str) -> list[str]:
    return SLOTS[name]


@register.simple_tag
def preload_modules(*folders: str) -> SafeString:
    """Fetches a page's modules side by side, not one import after another."""
    paths = (path for folder in folders for path in _modules_in(folder))
    return format_html_join("\n", '<link rel="modulepreload" href="{}">', ((static(path),) for path in paths))


@cache
def _modules_in(folder: str) -> list[str]:
    root = Path(settings.STATICFILES_DIRS[0])
    return sorted(path.relative_to(root).as_posix() for path in (root / f"js/{folder}").glob("*.js"))
