"""What a calculation has to say besides its numbers. The wording is left to whoever shows it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from math import inf, isfinite

# Whatever the caller knows a record by. It comes back unchanged in results and findings.
Key = int | str


@dataclass(frozen=True)
class Finding:
    code: str
    field: str
    params: Mapping[str, object]


def finding(code: str, field: str, **params: object) -> Finding:
    return Finding(code, field, params)


class InputError(ValueError):
    """A value that is refused. A blank is not refused: it gives a finding with the code `missing`."""

    def __init__(self, code: str, field: str, **params: object) -> None:
        super().__init__(f"{field}: {code} {params}")
        self.code = code
        self.field = field
        self.params = params


def check_number(field: str, value: object, lowest: float = 0, highest: float = inf) -> None:
    """Lets through a blank, or a finite number from `lowest` to `highest`."""
    if value is None or (type(value) is float and 0 <= lowest <= value <= highest and value < inf):
        return
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError("not_a_number", field, value=str(value))
    if isinstance(value, float) and not isfinite(value):
        raise InputError("not_finite", field, value=str(value))
    if value < 0:
        raise InputError("negative", field, value=value)
    if value < lowest:
        raise InputError("too_low", field, value=value, lowest=lowest)
    if value > highest:
        raise InputError("too_high", field, value=value, highest=highest)


def check_probability(field: str, value: object) -> None:
    if type(value) is float and 0 <= value <= 1:
        return
    if isinstance(value, int | float) and -inf < value < inf and not 0 <= value <= 1:
        raise InputError("probability_range", field, value=value)
    check_number(field, value)


def check_choice(field: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError("unknown_choice", field, value=str(value), choices=list(choices))


def check_distinct(field: str, keys: list[Key]) -> None:
    seen: set[Key] = set()
    for key in keys:
        if key in seen:
            raise InputError("duplicate", field, key=key)
        seen.add(key)
