"""From a risk reduction factor (RRF) to the SIL that it calls for."""

from collections.abc import Iterable
from typing import Literal

from hazop.methods.decimals import band, exceeds
from lopa.methods.findings import Finding, finding

Sil = Literal["none", "a", "1", "2", "3", "4", "b"]

SILS: tuple[Sil, ...] = ("none", "a", "1", "2", "3", "4", "b")
RRF_LIMITS = (1, 10, 100, 1_000, 10_000, 100_000)


def required_sil(rrf: float) -> Sil:
    """A band includes its upper limit. `a` is a gap below SIL 1; at `b` one function is not enough.

    >>> required_sil(100), required_sil(111)
    ('1', '2')
    """
    return SILS[band(rrf, RRF_LIMITS)]


def highest_sil(sils: Iterable[Sil | None]) -> Sil | None:
    """What a shared device must meet. None when there is no SIL, or when one is still unknown."""
    given = list(sils)
    known = [sil for sil in given if sil is not None]
    return max(known, key=SILS.index) if known and len(known) == len(given) else None


def is_high_demand(demand_rate: float | None) -> bool:
    """More than one demand a year."""
    return demand_rate is not None and exceeds(demand_rate, 1)


def sil_warnings(sil: Sil | None, demand_rate: float | None) -> list[Finding]:
    warnings = []
    if is_high_demand(demand_rate):
        warnings.append(finding("high_demand", "demand_rate", demand_rate=demand_rate))
    if sil in ("4", "b"):
        warnings.append(finding("redesign", "sil", sil=sil))
    return warnings
