"""The speed of SIL verification: python -m benchmarks.verification

- The integrated PFD against SciPy's `quad`, which is told where the tests fall.
- Ten thousand draws of uncertainty against saving a cell on a real server.
- The queries of changing a device type that 200 functions use, against one that 2 use.
- Opening the register of 200 functions, against that of 20.

`quad_pfd` shares no code with the integral that it is timed against, so the tests use it as their oracle.
"""

import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import combinations
from math import expm1, prod
from statistics import geometric_mean, median
from time import perf_counter
from typing import Any

from scipy.integrate import quad

from sil.methods.integrated import integrated_pfd
from sil.methods.pfd import ROLES, Channel, Group, parse_voting
from sil.methods.uncertainty import uncertainty
from sil.methods.verification import Requirement

DESIGNS, FUNCTIONS = 40, 200
SPEED_UP, AGREEMENT, MOST_SAVES = 20, 1e-4, 10


def random_group(rng: random.Random, scale: float = 1) -> Group:
    """Half have partial strokes, and half a proof test that misses something."""
    voting = rng.choice(["1oo1", "1oo2", "2oo2", "2oo3", "1oo3"])
    channels = tuple(
        Channel(min(scale * rng.uniform(1e-7, 3e-6), 1), rng.uniform(0, 3e-6), tag=f"XV-{number}")
        for number in range(parse_voting(voting)[1])
    )
    group = Group(
        voting, None, None, rng.uniform(0.02, 0.1), 0.02, rng.choice([8760, 17_520]), 24, 8, channels=channels
    )
    if rng.random() < 0.5:
        group = replace(group, pst_coverage=rng.uniform(0.4, 0.7), pst_interval_h=rng.choice([730, 2190]))
    if rng.random() < 0.5:
        group = replace(group, test_coverage=rng.uniform(0.8, 0.99), mission_h=rng.choice([87_600, 175_200]))
    return group


def quad_pfd(group: Any) -> float:
    needed, count = parse_voting(group.voting)
    du, dd = ([getattr(each, name) for each in group.channels] for name in ("lambda_du", "lambda_dd"))
    shared = min(group.beta * geometric_mean(du), *du) if count > needed else 0
    shared_dd = min(group.beta_d * geometric_mean(dd), *dd) if count > needed else 0
    theta, tau = group.pst_coverage or 0, group.pst_interval_h or group.test_interval_h
    coverage, interval = group.test_coverage, group.test_interval_h
    span = group.mission_h if coverage < 1 else interval
    losses = [
        set(each)
        for size in range(count - needed + 1, count + 1)
        for each in combinations(range(count), size)
    ]

    def pfd(t: float) -> float:
        age = theta * (t % tau) + (coverage - theta) * (t % interval) + (1 - coverage) * t + group.mrt_h
        q = [
            -expm1(-(a - shared) * age - (b - shared_dd) * group.mttr_h) for a, b in zip(du, dd, strict=True)
        ]
        common = -expm1(-shared * age - shared_dd * group.mttr_h)
        lost = sum(prod(each if i in failed else 1 - each for i, each in enumerate(q)) for failed in losses)
        return float(common + (1 - common) * lost)

    tests = sorted(
        {hours for period in (tau, interval) for hours in range(int(period), int(span), int(period))}
    )
    return float(
        quad(pfd, 0, span, points=tests or None, limit=50 * (len(tests) + 1), epsabs=0, epsrel=1e-6)[0] / span
    )


def timed(task: Callable[[], Any], rounds: int) -> float:
    """The median, in milliseconds."""
    times = []
    for _round in range(rounds):
        start = perf_counter()
        task()
        times.append(perf_counter() - start)
    return median(times) * 1000


def integral() -> bool:
    from benchmarks.meetings import report

    rng = random.Random(61508)
    groups = [random_group(rng) for _each in range(DESIGNS)]
    worst = max(abs(integrated_pfd(group) / quad_pfd(group) - 1) for group in groups)
    pairs = [(timed(partial(quad_pfd, each), 3), timed(partial(integrated_pfd, each), 15)) for each in groups]
    theirs, ours = map(sum, zip(*pairs, strict=True))
    ratios = sorted(slow / quick for slow, quick in pairs)
    print(f"{DESIGNS} random designs: quad {theirs:.1f} ms, Guideword {ours:.2f} ms.")
    print(f"From {ratios[0]:.1f} to {ratios[-1]:.0f} times, by design; the median is {median(ratios):.0f}.")
    speed = theirs / ours
    quick = report(
        "The integral, against quad", f"{speed:.0f} times", f"at least {SPEED_UP}", speed >= SPEED_UP
    )
    return quick & report(
        "Their greatest difference", f"{worst:.0e}", f"at most {AGREEMENT}", worst <= AGREEMENT
    )


def three_groups(integrated: bool) -> list[Group]:
    tested: dict[str, Any] = {"beta": 0.05, "beta_d": 0.02, "test_interval_h": 8760, "mttr_h": 8, "mrt_h": 8}
    strokes: dict[str, Any] = {"pst_coverage": 0.6, "pst_interval_h": 730}
    return [
        Group(
            voting,
            role=role,
            integrated=integrated,
            channels=(Channel(5e-7, 1e-6, error_factor=3, origin=role),) * int(voting[-1]),
            **tested | (strokes if role == "final_element" else {}),
        )
        for role, voting in zip(ROLES, ("2oo3", "1oo2", "1oo2"), strict=True)
    ]


def queries_of_a_change(user: Any, functions: int) -> tuple[int, int]:
    """The count, and the id of the study. A statement that runs for many records at once counts as one."""
    from django.db import connection, transaction
    from django.test.utils import CaptureQueriesContext

    from benchmarks.lopa import fill
    from hazop.models import Safeguard
    from hazop.services.studies import new_study
    from hazop.services.writer import writing
    from sil.models import Device, DeviceType, SafetyFunction, VotingGroup

    with transaction.atomic(), new_study(user, {"title": "Benchmark"}) as writer:
        fill(writer, 10)
        kind = writer.create(DeviceType, {"name": "Valve", "lambda_du": 1e-6, "lambda_dd": 0})
        for number in range(functions):
            safeguard = writer.create(Safeguard, {"text": f"SIF-{number}"})
            function = writer.create(SafetyFunction, {"safeguard": safeguard, "link_pfd": True})
            for role in ROLES:
                device = writer.create(Device, {"tag": f"{role} {number}", "device_type": kind})
                figures = {"test_interval_h": 4000 + number, "mrt_h": 8}
                writer.create(
                    VotingGroup, {"function": function, "role": role, "devices": [device]} | figures
                )
    start = perf_counter()
    # Inside a transaction it does not step aside, which would add a query.
    with (
        transaction.atomic(),
        CaptureQueriesContext(connection) as queries,
        writing(user, writer.study.id) as writer,
    ):
        writer.update(kind, {"lambda_du": 2e-6})
    print(f"Changing a type that {functions} functions use: {(perf_counter() - start) * 1000:.0f} ms.")
    return len(queries), writer.study.id


def register(client: Any, small: int, large: int) -> bool:
    from benchmarks.meetings import report
    from benchmarks.worksheet import in_turns

    def opening(study: int) -> Callable[[], float]:
        path = f"/studies/{study}/sil/"
        assert client.get(path, HTTP_HOST="localhost").status_code == 200
        return partial(timed, partial(client.get, path, HTTP_HOST="localhost"), 1)

    short, long = in_turns(11, opening(small), opening(large))
    print(f"Opening the register: {short:.0f} ms, and {long:.0f} ms with ten times the functions.")
    return report("Ten times the register", f"{long / short:.1f} times", "at most 2", long <= 2 * short)


def against_a_server() -> bool:
    from django.test import Client

    from accounts.models import User
    from benchmarks.meetings import report
    from benchmarks.worksheet import Typist, in_turns
    from guideword.database import prepare_database

    prepare_database()
    user, client = User.objects.create_user("benchmark"), Client()
    (few, study), (many, large) = (queries_of_a_change(user, count) for count in (2, FUNCTIONS))
    met = report(f"Queries for {FUNCTIONS} functions", str(many), f"as for 2: {few}", many == few)
    client.force_login(user)
    met &= register(client, queries_of_a_change(user, FUNCTIONS // 10)[1], large)
    command = [sys.executable, "-m", "guideword", "serve", "--no-browser", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            port = int(server.stdout.readline().split(":")[2].split("/")[0])
            typist = Typist(port, client.cookies["sessionid"].value, study)
            for name, groups in (("annex B", three_groups(False)), ("integrated", three_groups(True))):
                drawing = partial(timed, partial(uncertainty, groups, Requirement("2", 500)), 1)
                cell, draws = in_turns(21, typist.save, drawing)
                print(f"Saving a cell: {cell:.1f} ms. Ten thousand draws, {name}: {draws:.1f} ms.")
                ratio = draws / cell
                met &= report("The draws", f"{ratio:.1f} saves", f"at most {MOST_SAVES}", ratio <= MOST_SAVES)
        finally:
            server.terminate()
    return met


def main() -> int:
    import django

    with tempfile.TemporaryDirectory() as home:
        os.environ.update(DJANGO_SETTINGS_MODULE="guideword.settings", GUIDEWORD_HOME=home, DATABASE_URL="")
        django.setup()
        return 0 if integral() & against_a_server() else 1


if __name__ == "__main__":
    sys.exit(main())
