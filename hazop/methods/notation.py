"""Writing numbers for people. static/js/core/numbers.js does the same in the browser."""

from decimal import Decimal

_FIGURES = 4


def written(value: float, decimal_mark: str = ".") -> str:
    """Four significant figures, in a form that reads back as the same number.

    >>> [written(value) for value in (0.0125, 3e-05, 1 / 3, 11100.0, 2.5e7, 0.0)]
    ['0.0125', '3e-5', '0.3333', '11100', '2.5e7', '0']
    """
    rounded = Decimal(f"{value:.{_FIGURES}g}").normalize()
    if value == 0 or Decimal("0.001") <= abs(rounded) < 1_000_000:
        text = f"{rounded:f}"
    else:
        text = f"{rounded:e}".replace("e+", "e")
    return text.replace(".", decimal_mark)
