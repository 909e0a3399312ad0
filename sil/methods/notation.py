"""Writing values that are compared with limits, where rounding could hide the difference."""

from decimal import Decimal

from hazop.methods.decimals import compare
from hazop.methods.notation import written


def amount(value: float, decimal_mark: str = ".") -> str:
    """Every figure that was typed, with thousands marked.

    >>> amount(100_000), amount(100_000.5, ","), amount(0.30001), amount(2e-7)
    ('100,000', '100.000,5', '0.30001', '2e-7')
    """
    exact = Decimal(f"{value:.12g}").normalize()
    plain = value == 0 or 1e-3 <= abs(value) < 1e15
    text = f"{exact:,f}" if plain else f"{exact:e}".replace("e+", "e")
    return text.translate(str.maketrans(".,", ",.")) if decimal_mark == "," else text


def rounded(value: float, decimal_mark: str = ".") -> str:
    """Four figures, unless they would put it on the limit of a SIL band.

    >>> rounded(0.0123456), rounded(0.0099999), rounded(100.04), rounded(0.01)
    ('0.01235', '0.0099999', '100.04', '0.01')
    """
    return apart(value, float(f"{value:.0e}") if f"{value:.0e}"[0] == "1" else 0, decimal_mark)[0]


def apart(value: float, limit: float, decimal_mark: str = ".") -> tuple[str, str]:
    """Two different numbers, with as many figures as it takes to tell them apart.

    >>> apart(0.0123456, 0.005), apart(0.0050001, 0.005)
    (('0.01235', '0.005'), ('0.0050001', '0.005'))
    """
    write = amount if compare(value, limit) and written(value) == written(limit) else written
    return write(value, decimal_mark), write(limit, decimal_mark)
