"""A number as a spreadsheet's format shows it, but never rounded: 0.005 under "0%" is 0.5%."""

import re
from decimal import Decimal
from functools import lru_cache
from math import isfinite

from importing.cells.sheet import Shown, number_text

_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([#0?][#0?,.]*)|(.)')
_BUILT_IN = {2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%"}


def built_in_format(number: int) -> str:
    return _BUILT_IN.get(number, "")


@lru_cache(maxsize=1024)
def _parts(number_format: str) -> tuple[str, str, str, bool] | None:
    """The text before the digits, their pattern, the text after them, and whether it is a percentage."""
    before = digits = after = ""
    is_percentage = False
    for quoted, escaped, currency, pattern, other in _TOKEN.findall(number_format[:255]):
        if other == ";":
            break
        # Dates, fractions, powers of ten and "General" are left as they are stored.
        if other.isalpha() or other in ("/", "@") or (pattern and digits) or pattern.endswith(","):
            return None
        is_percentage |= other == "%"
        text = quoted + escaped + currency + other
        before, after = (before, after + text) if digits else (before + text, after)
        digits = digits or pattern
    is_plain = digits in ("0", "#") and not (before + after).strip()
    return (before, digits, after, is_percentage) if digits and not is_plain else None


def changes_what_is_shown(number_format: str) -> bool:
    return _parts(number_format) is not None


def shown(number: float, number_format: str) -> str:
    """
    >>> shown(0.5, "0%"), shown(1.1, "0.00"), shown(7, '"HZ-"000'), shown(15e4, "[$€-407] #,##0")
    ('50%', '1.10', 'HZ-007', '€ 150,000')
    """
    parts = _parts(number_format)
    if parts is None or not isfinite(number) or not (number == 0 or 1e-9 < abs(number) < 1e15):
        return number_text(float(number))
    before, digits, after, is_percentage = parts
    value = (Decimal(f"{abs(number):.15g}") * (100 if is_percentage else 1)).normalize()
    whole, _, fraction = digits.partition(".")
    decimals = max(fraction.count("0"), -int(value.as_tuple().exponent))
    integer, point, rest = f"{value:{',' * (',' in whole)}.{decimals}f}".partition(".")
    return shown_as(
        f"{'-' * (number < 0)}{before}{integer.zfill(whole.count('0'))}{point}{rest}{after}", number
    )


def shown_as(text: str, number: float) -> Shown:
    cell = Shown(text.strip())
    cell.number = number
    return cell
