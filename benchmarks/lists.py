"""Opening each list and register with ten times the records: python -m benchmarks.lists [WORD…]

Pages are asked for in process, in turns, so the times are the server's alone. A WORD picks the pages whose
address has it.
"""

import sys
import time
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

from benchmarks.running import run
from benchmarks.worksheet import in_turns

# The smaller size, which already fills a page of each list.
STUDIES, ROWS, FUNCTIONS = 100, 2000, 100
ROUNDS, TARGET = 7, 2
PAGES = {
    "The list of studies": "/",
    "GET studies/": "/api/v1/studies/",
    "My actions": "/actions/",
    "Safeguards": "/studies/{}/safeguards/",
    "Recommendations": "/studies/{}/recommendations/",
    "Activity": "/studies/{}/activity/",
    "The study check, once it has run": "/studies/{}/check/",
    "Event trees": "/studies/{}/lopa/trees/",
    "Device types": "/studies/{}/sil/device-types/",
    "In service": "/studies/{}/sil/in-service/",
}


def furnish(scale: int) -> tuple[Any, int]:
    """A user who sees `scale` times the records, and their large study."""
    from accounts.models import User
    from benchmarks.export_studies import make_study
    from hazop.models import Membership, Recommendation
    from hazop.services.studies import new_study
    from hazop.services.writer import writing

    user, study = User.objects.create_user(f"user{scale}"), make_study(ROWS * scale)
    Membership.objects.filter(study=study).update(user=user)
    Recommendation.objects.filter(study=study).update(assignee=user.username)
    for number in range(STUDIES * scale):
        with new_study(user, {"title": f"Unit {number}"}):
            pass
    with writing(user, study) as writer, writer.buffered():
        fill(writer, scale)
    return user, study


def fill(writer: Any, scale: int) -> None:
    from hazop.models import Safeguard
    from lopa.models import EventTree
    from sil.models import Device, DeviceType, SafetyFunction, ServiceEvent, VotingGroup

    for row in list(writer.study.row_set.order_by("id")[: 5 * scale]):
        writer.create(EventTree, {"name": "Release", "row": row})
    figures = {"lambda_du": 1e-6, "lambda_dd": 0}
    types = [writer.create(DeviceType, figures | {"name": f"Model {at}"}) for at in range(5 * scale)]
    for number in range(FUNCTIONS * scale):
        safeguard = writer.create(Safeguard, {"text": f"SIF-{number}"})
        function = writer.create(SafetyFunction, {"safeguard": safeguard, "in_service_since": "2015-01-01"})
        device = writer.create(Device, {"tag": f"XV-{number}", "device_type": types[number % len(types)]})
        group = {"function": function, "role": "final_element", "devices": [device], "test_interval_h": 8760}
        writer.create(VotingGroup, group)
        for year in range(2):
            day = date(2016 + year, 1, 1) + timedelta(number % 300)
            writer.create(ServiceEvent, {"date": day.isoformat(), "function": function})


def opening(user: Any, path: str) -> Callable[[], float]:
    from django.test import Client

    client = Client(HTTP_HOST="localhost")
    client.force_login(user)

    def timed() -> float:
        start = time.perf_counter()
        if client.get(path).status_code != 200:
            raise OSError(f"{path} did not open")
        return (time.perf_counter() - start) * 1000

    return timed


def measure() -> bool:
    from benchmarks.meetings import report

    sizes, met = [furnish(scale) for scale in (1, 10)], []
    for name, path in PAGES.items():
        if not sys.argv[1:] or any(word in path for word in sys.argv[1:]):
            small, large = in_turns(ROUNDS, *(opening(user, path.format(study)) for user, study in sizes))
            ratio, label = large / small, f"{name}, ten times the records ({small:.0f} ms)"
            met.append(report(label, f"{ratio:.2f}", f"at most {TARGET}", ratio <= TARGET))
    return all(met)


if __name__ == "__main__":
    run(measure)
