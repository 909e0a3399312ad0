"""How far the frequency may move before a SIL from LOPA changes."""

from dataclasses import dataclass

from hazop.methods.decimals import band, compare, exceeds, quotient
from lopa.methods.bands import RRF_LIMITS, SILS, Sil
from lopa.methods.findings import Finding, check_number, finding
from sil.methods.sensitivity import NEAR


@dataclass(frozen=True)
class Margin:
    """The SIL rises when the frequency is multiplied by more than `factor_up`, and falls when it is
    divided by `factor_down` or more. Each is None when no factor would do it."""

    sil: Sil
    factor_up: float | None
    sil_up: Sil | None
    factor_down: float | None
    sil_down: Sil | None
    warnings: tuple[Finding, ...]


def lopa_margin(rrf: float) -> Margin:
    """
    >>> margin = lopa_margin(400)
    >>> margin.sil, margin.factor_up, margin.sil_up, margin.factor_down, margin.sil_down
    ('2', 2.5, '3', 4.0, '1')
    """
    check_number("rrf", rrf)
    at = band(rrf, RRF_LIMITS)
    rises, falls = at < len(RRF_LIMITS) and rrf > 0, at > 0
    warnings = tuple(
        finding(
            "near_limit" if compare(rrf, limit) else "on_limit",
            "rrf",
            value=rrf,
            limit=limit,
            sil=SILS[index if index < at else index + 1],
            changes_sil=True,
        )
        for index, limit in enumerate(RRF_LIMITS)
        if not exceeds(abs(rrf - limit), NEAR * limit)
    )
    return Margin(
        SILS[at],
        quotient(RRF_LIMITS[at], rrf) if rises else None,
        SILS[at + 1] if rises else None,
        quotient(rrf, RRF_LIMITS[at - 1]) if falls else None,
        SILS[at - 1] if falls else None,
        warnings,
    )
