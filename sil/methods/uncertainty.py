"""How far a function's figure may be out, given how little its failure rates are known.

A rate is the median of a lognormal, and its error factor is the 95th percentile over that median.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log
from statistics import NormalDist
from typing import Any

import numpy as np

from lopa.methods.findings import Key
from sil.methods.integrated import Array, pfd_at_age, quadrature
from sil.methods.pfd import Channel, Group, annex_b
from sil.methods.verification import Requirement, band_limit, figures_of, verify

DRAWS = 10_000
SEED = 61511

_Z_95 = NormalDist().inv_cdf(0.95)
# A smooth function of one draw is worked out at this many points, and read off between them.
_GRID = 161
_TEETH, _BATCH = 12, 500
# Ages, where they are integrated for the grid and where for every draw.
_MOST_AGES, _MOST_AGES_A_DRAW = 20_000, 1000


@dataclass(frozen=True)
class Uncertainty:
    """Of the PFDavg, or in high demand of the PFH. `chance` is None where no figure is asked for.

    `exact` counts the groups with a figure that was held fixed: certified, or with no error factor.
    """

    median: float
    p70: float
    p90: float
    chance: float | None
    draws: int
    exact: int


def uncertainty(
    groups: Sequence[Group], requirement: Requirement, draws: int = DRAWS, seed: int = SEED
) -> Uncertainty | None:
    """None while the design is incomplete, or if no rate has an error factor."""
    uncertain = [group for group in groups if not group.certified and any(map(_spread, group.channels))]
    if not uncertain or verify(groups, requirement).achieved_sil is None:
        return None
    origins = list(dict.fromkeys(each.origin for group in uncertain for each in group.channels))
    normal = dict(
        zip(origins, np.random.default_rng(seed).standard_normal((len(origins), draws)), strict=True)
    )
    high_demand, figures = requirement.high_demand, np.zeros(draws)
    for group in groups:
        if group in uncertain and (group.lambda_du or group.lambda_dd):
            figures += _drawn(group, normal, high_demand)
        else:
            result = figures_of(group, high_demand)
            figures += (result.pfh if high_demand else result.pfd) or 0.0
    if not high_demand:
        figures = np.minimum(figures, 1.0)
    median, p70, p90 = map(float, np.percentile(figures, [50, 70, 90]))
    exact = sum(
        group.certified or not all(each.error_factor for each in group.each_channel) for group in groups
    )
    return Uncertainty(median, p70, p90, _chance(figures, requirement), draws, exact)


def _spread(channel: Channel) -> float:
    return log(channel.error_factor or 1) / _Z_95


def _drawn(group: Group, normal: dict[Key, Array], high_demand: bool) -> Any:
    origin, *others = dict.fromkeys(each.origin for each in group.channels)
    rule = quadrature(
        group, _TEETH if others else _GRID, max(each.error_factor or 1 for each in group.channels)
    )
    # Only absurd rates need so many ages. Annex B is then the safe side.
    if high_demand or not group.integrated or rule[0].size > (_MOST_AGES_A_DRAW if others else _MOST_AGES):
        undetected, detected = (np.max(rates, axis=0) for rates in _rates(group, normal))
        return annex_b(group, undetected, detected)[1 if high_demand else 0]
    if others:
        return _integrals(group, normal, *rule)
    grid = np.linspace(normal[origin].min(), normal[origin].max(), _GRID)
    known = np.maximum(_integrals(group, {origin: grid}, *rule), np.finfo(float).tiny)
    return np.exp(np.interp(normal[origin], grid, np.log(known)))


def _rates(group: Group, normal: dict[Key, Array]) -> tuple[Array, Array]:
    """λDU and λDD, with a line for each channel and a column for each draw."""
    factors = np.exp([_spread(each) * normal[each.origin] for each in group.channels])
    undetected = np.array([[each.lambda_du] for each in group.channels])
    return undetected * factors, np.array([[each.lambda_dd] for each in group.channels]) * factors


def _integrals(group: Group, normal: dict[Key, Array], ages: Array, weights: Array) -> Array:
    undetected, detected = (rates[:, :, None] for rates in _rates(group, normal))
    batches = (slice(start, start + _BATCH) for start in range(0, undetected.shape[1], _BATCH))
    return np.concatenate(
        [
            pfd_at_age(group, ages, list(undetected[:, some]), list(detected[:, some])) @ weights
            for some in batches
        ]
    )


def _chance(figures: Array, requirement: Requirement) -> float | None:
    if requirement.sil in (None, "none"):
        return None
    if requirement.sil == "b":
        return 0.0
    limit, target = band_limit(requirement) or np.inf, requirement.target or np.inf
    return float(np.mean((figures < limit) & (figures <= target)))
