"""pyfuzzylite's side of `benchmarks.fuzzy`. It runs in an environment of its own: JSON in, JSON out."""

import json
import math
import sys
import timeit
from typing import Any

import fuzzylite as fl
import numpy as np


def terms(corners: list[list[float]], *, shoulders: bool) -> list[Any]:
    if shoulders:
        corners[0][0] = -math.inf
        corners[-1][-1] = math.inf
    return [fl.Trapezoid(f"t{number}", *term) for number, term in enumerate(corners, start=1)]


def build(job: dict[str, Any]) -> Any:
    risk = fl.OutputVariable(
        "risk",
        minimum=job["risk"][0][0],
        maximum=job["risk"][-1][-1],
        aggregation=fl.Maximum(),
        defuzzifier=fl.Centroid(),
        terms=terms(job["risk"], shoulders=False),
    )
    rules = [
        fl.Rule.create(f"if severity is t{row + 1} and frequency is t{column + 1} then risk is t{risk_class}")
        for (row, column), risk_class in np.ndenumerate(job["cells"])
    ]
    block = fl.RuleBlock(
        conjunction=fl.Minimum(), implication=fl.Minimum(), activation=fl.General(), rules=rules
    )
    inputs = [
        fl.InputVariable(name, terms=terms(job[name], shoulders=True)) for name in ("frequency", "severity")
    ]
    return fl.Engine(input_variables=inputs, output_variables=[risk], rule_blocks=[block])


def main() -> None:
    job = json.load(sys.stdin)
    engine = build(job)
    inputs = np.column_stack([np.log10(job["frequencies"]), job["severities"]])

    def rate(batch: int) -> list[float]:
        values: list[float] = []
        for start in range(0, len(inputs), batch):
            engine.input_values = inputs[start : start + batch]
            engine.process()
            values += engine.output_variable("risk").value.tolist()
        return values

    def seconds(batch: int) -> float:
        return min(timeit.repeat(lambda: rate(batch), number=1, repeat=2))

    # Batches that fit the processor's cache can beat one large array, so the peer gets its best size.
    best, batch = min((seconds(batch), batch) for batch in (100, 250, 1000, len(inputs)))
    json.dump({"version": fl.__version__, "seconds": best, "batch": batch, "values": rate(batch)}, sys.stdout)


if __name__ == "__main__":
    main()
