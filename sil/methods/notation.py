"""Writing values that are compared with limits, where rounding could hide the difference."""

from decimal import Decimal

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


def apart(value: float, limit: float, decimal_mark: str = ".") -> tuple[str, str]:
    """Two different numbers, with as many figures as it takes to tell them apart.

    >>> apart(0.0123456, 0.005), apart(0.0050001, 0.005)
    (('0.01235', '0.005'), ('0.0050001', '0.005'))
    """
    write = amount if written(value) == written(limit) else written
    return write(value, decimal_mark), write(limit, decimal_mark)
