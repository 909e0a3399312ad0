"""The methods of study. To add one, write its module and list it here."""

from typing import Any

from hazop.study_methods.apr import APR
from hazop.study_methods.fmea import FMEA
from hazop.study_methods.hazid import HAZID
from hazop.study_methods.hazop import HAZOP
from hazop.study_methods.method import Method
from hazop.study_methods.procedure import PROCEDURE
from hazop.study_methods.what_if import WHAT_IF

METHODS: dict[str, Method] = {method.name: method for method in (HAZOP, APR, WHAT_IF, HAZID, PROCEDURE, FMEA)}
DEFAULT_METHOD = HAZOP

__all__ = ["DEFAULT_METHOD", "METHODS", "Method", "method_choices"]


def method_choices() -> list[tuple[str, Any]]:
    return [(method.name, method.label) for method in METHODS.values()]
