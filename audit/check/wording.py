"""Lazy words for findings: each is put into the reader's language when it is shown."""

from collections.abc import Iterable
from typing import Any

from django.utils.formats import get_format
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from hazop.methods.notation import written
from hazop.services.own_columns import value_text
from hazop.services.wording import in_language
from lopa.services.wording import rrf_figure

STAGE_NAMES = {"before": _("Before safeguards"), "current": _("Current"), "after": _("After recommendations")}


def _number(value: float) -> str:
    return written(value, get_format("DECIMAL_SEPARATOR"))


def _joined(separator: str, parts: Iterable[Any]) -> str:
    return separator.join(filter(None, map(str, parts)))


def _value(stored: Any) -> str:
    return value_text(stored, get_format("DECIMAL_SEPARATOR"))[:120]


value = lazy(_value, str)
number = lazy(_number, str)
joined = lazy(_joined, str)
matrix_word = lazy(in_language, str)
rrf = lazy(rrf_figure, str)
