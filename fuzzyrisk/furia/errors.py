"""Refusals as a code and parameters, which the caller words in the user's language."""

from typing import Literal

Code = Literal[
    # A scenario
    "unknown_accident",
    "unknown_input",
    "not_a_number",
    "impossible_value",
    # A definition
    "malformed",
    "missing_key",
    "unknown_key",
    "bad_range",
    "too_few_terms",
    "too_many_terms",
    "duplicate_term",
    "peak_out_of_range",
    "peaks_not_rising",
    "unknown_term",
    "duplicate_rule",
    "missing_rule",
    # A substance
    "ambiguous_substance",
    "bad_cas_number",
    "unknown_substance",
]


class FuriaError(ValueError):
    def __init__(self, code: Code, **params: object) -> None:
        super().__init__(code)
        self.code = code
        self.params = params

    def __str__(self) -> str:
        return f"{self.code}: {', '.join(f'{name}={value!r}' for name, value in self.params.items())}"
