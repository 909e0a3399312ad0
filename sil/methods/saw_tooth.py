"""A function's PFD at each moment, to be drawn."""

from collections.abc import Sequence

import numpy as np

from sil.methods.integrated import pfd_at, span_of
from sil.methods.pfd import Group

_CYCLES = 3
_MOST_TEETH, _POINTS = 130, 240


def saw_tooth(groups: Sequence[Group]) -> list[tuple[float, float]]:
    """Hours and PFD, over the longest mission or three proof tests. A certified PFD is taken as constant.

    Every group must be complete. Teeth too fine to draw are left to the evenly spaced points.
    """
    calculated = [group for group in groups if not group.certified]
    if not calculated:
        return []
    end = max(span_of(group) * (1 if group.test_coverage < 1 else _CYCLES) for group in calculated)
    periods = {hours for group in calculated for _share, hours in group.tests if end <= _MOST_TEETH * hours}
    tests = np.concatenate([[end], *(np.arange(hours, end, hours) for hours in periods)])
    instant = end * 1e-9
    hours = np.unique(
        np.concatenate([np.linspace(0, end, _POINTS, endpoint=False), tests - instant, tests]) + instant / 2
    )
    hours = hours[hours < end]
    fixed = sum(group.certified_pfd or 0.0 for group in groups)
    pfds = np.minimum(fixed + sum(pfd_at(group, hours) for group in calculated), 1.0)
    return list(zip([*hours[:-1].tolist(), end], pfds.tolist(), strict=True))
