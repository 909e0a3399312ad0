"""A Monte Carlo simulation of failures and tests, which shares no code or formula with the integral.

Each failure is an event: it happens at a random moment, is hidden until a test that can reveal it, and is
then repaired. The PFD is the share of random moments at which too many channels are down.
"""

import numpy as np


def simulated_pfd(design, histories, rng):
    """The estimate and its standard error. `design` has plain numbers, with a list of λDU and of λDD."""
    needed, count = map(int, design["voting"].split("oo"))
    redundant = count > needed
    span = design["mission_h"] if design["test_coverage"] < 1 else design["test_interval_h"]
    demand = rng.uniform(0, span, histories)
    du, dd = np.array(design["lambda_du"]), np.array(design["lambda_dd"])
    shared_du = min(design["beta"] * np.exp(np.log(du).mean()), du.min()) if redundant else 0
    shared_dd = min(design["beta_d"] * np.exp(np.log(dd).mean()), dd.min()) if redundant else 0
    down = sum(
        _is_down(one - shared_du, other - shared_dd, design, demand, rng).astype(int)
        for one, other in zip(du, dd, strict=True)
    )
    failed = (down > count - needed) | _is_down(shared_du, shared_dd, design, demand, rng)
    return failed.mean(), failed.std() / np.sqrt(histories)


def _is_down(undetected, detected, design, demand, rng):
    """Walks through one source of failures, from a repair time before the start up to the demand."""
    down = np.zeros(len(demand), bool)
    for rate, hidden in ((undetected, True), (detected, False)):
        if rate <= 0:
            continue
        repair = design["mrt_h"] if hidden else design["mttr_h"]
        # Looking back from the demand, since only failures that are still there at the demand matter.
        moment = demand - rng.exponential(1 / rate, len(demand))
        while (open_ := np.flatnonzero(~down & (moment > (-repair if hidden else demand - repair)))).size:
            down[open_] = _still_there(moment[open_], demand[open_], design, rng) if hidden else True
            moment[open_] -= rng.exponential(1 / rate, open_.size)
    return down


def _still_there(moment, demand, design, rng):
    """A failure is there until the first test of its kind. The repair is charged ahead of the last test."""
    kind = rng.random(len(moment))
    period = np.where(
        kind < design["pst_coverage"],
        design["pst_interval_h"],
        np.where(kind < design["test_coverage"], design["test_interval_h"], design["mission_h"]),
    )
    found_at = np.ceil((moment + design["mrt_h"]) / period) * period
    return found_at > demand
