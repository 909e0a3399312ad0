"""What losing a layer adds to a scenario."""

from hazop.methods.decimals import HOURS_A_YEAR, difference, product, quotient


def added_frequency(frequency: float | None, frequency_without: float | None) -> float | None:
    """Events a year. It is unknown, and not zero, while either frequency is."""
    if frequency is None or frequency_without is None:
        return None
    return max(difference(frequency_without, frequency), 0.0)


def added_chance(frequency: float | None, frequency_without: float | None, hours: float) -> float | None:
    """(frequency without − frequency with) × hours / 8760: the added events expected in that time.

    >>> added_chance(1e-4, 1e-2, 876)
    0.00099
    """
    added = added_frequency(frequency, frequency_without)
    return None if added is None else quotient(product((added, hours)), HOURS_A_YEAR)


def odds(chance: float) -> int:
    """The N of "1 in N" to two figures, rounded down so that the chance never reads lower than it is.

    >>> odds(8.137e-5), odds(0.001), odds(0.4)
    (12000, 1000, 2)
    """
    whole = int(quotient(1, chance))
    step = 10 ** max(len(str(whole)) - 2, 0)
    return int(whole // step * step)
