import re
from decimal import Decimal

from hazop.methods.quantities import parse_number
from hazop.models.fields import NumberField

_THREE_DECIMALS = re.compile(r"[0-9]{1,3}[.,][0-9]{3}")


def parse_small_number(value: str | float) -> Decimal:
    """For a quantity that never reaches thousands, so that 16.043 g/mol can be read in one way only."""
    if isinstance(value, str) and _THREE_DECIMALS.fullmatch(value.strip()):
        return Decimal(value.strip().replace(",", "."))
    return parse_number(value)


class SmallNumberField(NumberField):
    parse = staticmethod(parse_small_number)
