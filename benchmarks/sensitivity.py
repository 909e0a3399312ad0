"""Risk-graph sensitivity against the same problem as a MILP in SciPy: python -m benchmarks.sensitivity

The model shares no code with the listing that it is timed against, so the tests use it as their oracle.
"""

import random
import sys
from collections.abc import Collection
from math import isclose
from statistics import median
from time import perf_counter

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from sil.methods.calibration import DEFAULT_CALIBRATION, SCALED, Calibration
from sil.methods.risk_graph import GraphInputs
from sil.methods.sensitivity import sensitivity

TARGET = 10
CASES = 100

# IEC 61511-3 as Lopes (2010) gives it: W1 to W3, X1 to X6, with none = 0, a = 1, SIL 1 = 2 and so on.
_TABLE = ((0, 0, 1, 2, 3, 4), (0, 1, 2, 3, 4, 5), (1, 2, 3, 4, 5, 6))
_RESULTS = ("none", "a", "1", "2", "3", "4", "b")
_NAMES = ("injury", "environment", "cost", "occupancy", "avoidable", "demand_rate")

Row = tuple[dict[str, float], float, float]


def milp_model(
    inputs: GraphInputs, vary: Collection[str], calibration: Calibration
) -> tuple[list[Row], dict[str, float]]:
    """Constraints, and the rank of the result as a linear form. Variables that start with z are binary."""
    rows: list[Row] = []
    for name in _NAMES:
        if name == "avoidable":
            value = float(not inputs.avoidable)
            ranges = [(0.0, 0.0), (1.0, 1.0)]
        else:
            scale = calibration.scale(name)
            value = getattr(inputs, name) / scale.top
            edges = [0, *(limit / scale.top for limit in scale.limits), max(1, value)]
            ranges = [(edges[k], edges[k + 1]) for k in range(len(edges) - 1)]
        picks = [f"z {name} {k}" for k in range(len(ranges))]
        move = {f"rise {name}": 1.0, f"fall {name}": -1.0}
        rows.append((dict.fromkeys(picks, 1.0), 1, 1))
        rows.append((move | {z: -low for z, (low, _) in zip(picks, ranges, strict=True)}, -value, np.inf))
        rows.append((move | {z: -high for z, (_, high) in zip(picks, ranges, strict=True)}, -np.inf, -value))
        # The ranges above are closed, so a held value on a limit could otherwise change category for free.
        home = next(k for k, (_, high) in enumerate(ranges) if value <= high)
        if name not in vary:
            rows.append(({picks[home]: 1.0}, 1, 1))

    worst = {f"z worst {k}": float(k) for k in range(4)}
    rows.append((dict.fromkeys(worst, 1.0), 1, 1))
    rows.append(({f"z governs {name}": 1.0 for name in _NAMES[:3]}, 1, 1))
    for name in _NAMES[:3]:
        lead = worst | {f"z {name} {k}": -float(k) for k in range(4)}
        rows += [(lead, 0, np.inf), (lead | {f"z governs {name}": 3.0}, -np.inf, 3)]

    paths = list(np.ndindex(4, 2, 2, 3))
    for axis, name in enumerate(("worst", *_NAMES[3:])):
        for k in {path[axis] for path in paths}:
            through = {f"z path {path}": 1.0 for path in paths if path[axis] == k}
            rows.append((through | {f"z {name} {k}": -1.0}, 0, 0))
    return rows, {f"z path {(c, f, p, w)}": _TABLE[w][c + f + p if c else 0] for c, f, p, w in paths}


def milp_distances(
    inputs: GraphInputs,
    sil: str,
    vary: Collection[str] = SCALED,
    calibration: Calibration = DEFAULT_CALIBRATION,
) -> tuple[list[float | None], float]:
    """The least distance to a result above `sil` and to one below it, and the seconds spent in the solver."""
    rows, rank = milp_model(inputs, vary, calibration)
    names = sorted({name for terms, _, _ in rows for name in terms})
    matrix = np.array([[terms.get(name, 0) for name in names] for terms in (*(r[0] for r in rows), rank)])
    binary = np.array([name.startswith("z") for name in names])
    now = _RESULTS.index(sil)
    distances, start = [], perf_counter()
    for low, high in ((now + 1, np.inf), (-np.inf, now - 1)):
        solved = milp(
            np.where(binary, 0.0, 1.0),
            integrality=binary,
            bounds=Bounds(0, np.where(binary, 1, np.inf)),
            constraints=LinearConstraint(matrix, [*(r[1] for r in rows), low], [*(r[2] for r in rows), high]),
            options={"mip_rel_gap": 0},
        )
        distances.append(float(solved.fun) if solved.success else None)
    return distances, perf_counter() - start


def random_inputs(rng: random.Random, calibration: Calibration = DEFAULT_CALIBRATION) -> GraphInputs:
    """Every category is equally likely, and one value in ten sits on a limit."""
    values = {}
    for name in SCALED:
        edges = (0, *calibration.scale(name).limits, calibration.scale(name).top)
        k = rng.randrange(len(edges) - 1)
        values[name] = edges[k + 1] if rng.random() < 0.1 else rng.uniform(edges[k], edges[k + 1])
    return GraphInputs(avoidable=rng.random() < 0.5, **values)


def main() -> int:
    rng = random.Random(61511)
    ours, theirs = [], []
    for _ in range(CASES):
        inputs = random_inputs(rng)
        start = perf_counter()
        found = sensitivity(inputs)
        ours.append(perf_counter() - start)
        assert found
        distances, seconds = milp_distances(inputs, found.sil)
        theirs.append(seconds)
        for shift, distance in zip((found.nearest_up, found.nearest_down), distances, strict=True):
            if not isclose(
                shift.distance if shift else -1, -1 if distance is None else distance, abs_tol=1e-5
            ):
                print(f"The two disagree on {inputs}: {shift} against {distance}")
                return 1
    ratio = median(theirs) / median(ours)
    print(f"Nearest change up and down, median of {CASES} random functions")
    print(f"Listing {median(ours) * 1e3:.2f} ms, SciPy MILP {median(theirs) * 1e3:.2f} ms (solver only)")
    print(f"Ratio {ratio:.0f} (target: at least {TARGET})")
    return 0 if ratio >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
