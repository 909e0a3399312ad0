"""Fuzzy ratings side by side with pyfuzzylite and scikit-fuzzy's control system.

Run: python scripts/run.py run python -m benchmarks.fuzzy
pyfuzzylite is no dependency: it is installed in a temporary environment, which needs the package index.
"""

import json
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from skfuzzy import control

from fuzzyrisk import FuzzyMatrix
from fuzzyrisk.terms import Floats

HERE = Path(__file__).resolve().parent
PEER = "pyfuzzylite==8.0.6"
LIMITS = [1e-4, 1e-3, 1e-2, 1e-1]
CELLS = [[1, 1, 1, 1, 2], [1, 1, 1, 2, 2], [1, 1, 2, 2, 3], [1, 2, 2, 3, 3], [2, 2, 3, 3, 3]]
MANY, FEW = 10_000, 40
# Both peers integrate on a grid. This is a fifth of the last digit that the worksheet shows.
TOLERANCE = 0.002


def best_seconds(work: Callable[[], object], repeat: int) -> float:
    return min(timeit.repeat(work, number=1, repeat=repeat))


def run_pyfuzzylite(model: FuzzyMatrix, frequencies: Floats, severities: Floats) -> Any:
    job = {
        "frequency": model.frequency.terms,
        "severity": model.severity.terms,
        "risk": model.risk.terms,
        "cells": CELLS,
        "frequencies": frequencies.tolist(),
        "severities": severities.tolist(),
    }
    uv = str(HERE.parent / "scripts" / "uv")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([uv, "venv", "--quiet", "--python", sys.executable, folder], check=True)
        subprocess.run([uv, "pip", "install", "--quiet", "--python", folder, PEER], check=True)
        command = [f"{folder}/bin/python", "-I", str(HERE / "fuzzy_peer.py")]
        return json.loads(subprocess.check_output(command, input=json.dumps(job), text=True))


def control_system(model: FuzzyMatrix) -> Callable[[float, float], float]:
    """The same model, on the coarsest universes that keep its values."""
    frequency = control.Antecedent(np.unique(model.frequency.terms), "frequency")
    severity = control.Antecedent(np.unique(model.severity.terms), "severity")
    risk = control.Consequent(np.linspace(0, 4, 81), "risk")
    for theirs, ours in ((frequency, model.frequency), (severity, model.severity), (risk, model.risk)):
        for number, grades in enumerate(ours.memberships(theirs.universe), start=1):
            theirs[str(number)] = grades
    rules = [
        control.Rule(severity[str(row + 1)] & frequency[str(column + 1)], risk[str(risk_class)])
        for (row, column), risk_class in np.ndenumerate(CELLS)
    ]
    simulation = control.ControlSystemSimulation(control.ControlSystem(rules), cache=False)

    def rate(per_year: float, level: float) -> float:
        simulation.inputs({"frequency": np.log10(per_year), "severity": level})
        simulation.compute()
        return float(simulation.output["risk"])

    return rate


def report(title: str, ours: float, theirs: float, target: int, difference: float) -> bool:
    met = theirs / ours >= target and difference <= TOLERANCE
    print(title)
    print(f"  {ours * 1e3:.3f} ms against {theirs * 1e3:.1f} ms; values differ by {difference:.1e} at most")
    print(f"  {theirs / ours:.0f} times faster (target {target}): {'met' if met else 'MISSED'}")
    return met


def compare_many(model: FuzzyMatrix, frequencies: Floats, severities: Floats) -> bool:
    peer = run_pyfuzzylite(model, frequencies, severities)
    return report(
        f"{MANY:,} ratings, against pyfuzzylite {peer['version']} in batches of {peer['batch']:,}",
        best_seconds(lambda: model.rate_many(frequencies, severities), 20),
        peer["seconds"],
        50,
        np.abs(model.rate_many(frequencies, severities) - peer["values"]).max(),
    )


def compare_one(model: FuzzyMatrix, frequencies: list[float], severities: list[float]) -> bool:
    peer = control_system(model)

    def each(rate: Callable[[float, float], float]) -> Floats:
        return np.array(list(map(rate, frequencies, severities)))

    return report(
        "One rating, against scikit-fuzzy's control system",
        best_seconds(lambda: each(model.rate), 20) / FEW,
        best_seconds(lambda: each(peer), 3) / FEW,
        100,
        np.abs(each(model.rate) - each(peer)).max(),
    )


def main() -> int:
    model = FuzzyMatrix(LIMITS, CELLS, 3)
    random = np.random.default_rng(0)
    frequencies, severities = 10 ** random.uniform(-6, 1, MANY), random.uniform(1, 5, MANY)
    many = compare_many(model, frequencies, severities)
    one = compare_one(model, frequencies[:FEW].tolist(), severities[:FEW].tolist())
    return 0 if many and one else 1


if __name__ == "__main__":
    sys.exit(main())
