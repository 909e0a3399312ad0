"""The plant's record beside what the study assumed. It is worked out on reading, and changes nothing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from hazop.methods.decimals import HOURS_A_YEAR
from hazop.models import Study
from sil.methods.assessment import requirement_of
from sil.methods.experience import Observed, Schedule, hours_between, observed, schedule
from sil.methods.proof_test import with_interval
from sil.methods.verification import Verification, verify
from sil.models import Device, SafetyFunction, ServiceEvent
from sil.services.design import Design, designs_of

Event, Failure = ServiceEvent.Event, ServiceEvent.Failure
_RATE_OF = {Failure.UNDETECTED: "lambda_du", Failure.DETECTED: "lambda_dd", Failure.SAFE: "lambda_s"}


@dataclass(frozen=True)
class Tested:
    """A device in one of a function's groups, or a group that names none."""

    group: int
    name: str
    interval_h: float
    schedule: Schedule


@dataclass(frozen=True)
class Service:
    """One function's. `kept` is its design at the intervals really kept.

    `rates` are a year: its demands against `lopa` and `graph`, and its `spurious` trips.
    """

    function: SafetyFunction
    tested: list[Tested]
    kept: Verification | None
    rates: dict[str, Observed]
    failed_demands: int
    worn_out: list[Device]

    @property
    def overdue(self) -> list[Tested]:
        return [each for each in self.tested if each.schedule.days_overdue]

    @property
    def misses_as_kept(self) -> bool:
        return bool(self.kept and self.kept.verdict == "fail" and self.function.result["verdict"] != "fail")


@dataclass(frozen=True)
class Population:
    """Devices of one type with the same assumed rate, or one with no type. `observed` is an hour."""

    name: str
    rate: str
    devices: list[Device]
    observed: Observed


@dataclass(frozen=True)
class Experience:
    """`uncounted` are the records that no rate takes in, since they lack a tag or a date to count from."""

    functions: list[Service]
    populations: list[Population]
    uncounted: list[ServiceEvent]


def experience(study: Study, today: date) -> Experience:
    events = list(ServiceEvent.objects.filter(study=study).order_by("date", "id"))
    functions = list(SafetyFunction.objects.filter(study=study).select_related("safeguard").order_by("id"))
    if not events and not any(function.in_service_since for function in functions):
        return Experience([], [], [])
    designs = designs_of([function.id for function in functions])
    log = _Log(
        events,
        functions,
        designs,
        list(Device.objects.filter(study=study).select_related("device_type").order_by("id")),
    )
    services = [_service(function, designs[function.id], log, today) for function in functions]
    return Experience(
        [each for each in services if each.tested or each.rates],
        list(_populations(log, today)),
        [each for each in events if not log.counts(each)],
    )


class _Log:
    def __init__(
        self,
        events: Sequence[ServiceEvent],
        functions: Sequence[SafetyFunction],
        designs: dict[int, Design],
        devices: Sequence[Device],
    ) -> None:
        self.devices = devices
        self.of_function: dict[int, list[ServiceEvent]] = defaultdict(list)
        self.of_device: dict[int, list[ServiceEvent]] = defaultdict(list)
        # By device, the days on which it was tested, and those from which it is known to have served.
        self.tests: dict[int, set[date]] = defaultdict(set)
        self.starts = {
            device.id: {device.installed_on} if device.installed_on else set() for device in devices
        }
        self.dated = {function.id for function in functions if function.in_service_since}
        for function in functions:
            if since := function.in_service_since:
                for device in designs[function.id].devices:
                    self.starts[device.id].add(since)
        for event in events:
            self.of_function[event.function_id or 0].append(event)
            self.of_device[event.device_id or 0].append(event)
            if event.event == Event.PROOF_TEST:
                whole = (device.id for device in designs[event.function_id or 0].devices)
                for number in [event.device_id] if event.device_id else whole:
                    self.tests[number].add(event.date)

    def counts(self, event: ServiceEvent) -> bool:
        if event.event in (Event.DEMAND, Event.SPURIOUS_TRIP) and event.function_id not in self.dated:
            return False
        if event.failure or event.event == Event.FAILURE:
            return bool(self.starts.get(event.device_id or 0))
        return bool(event.device_id or event.function_id)


def _service(function: SafetyFunction, design: Design, log: _Log, today: date) -> Service:
    own, tested = log.of_function[function.id], list(_tested(function, design, log, today))
    demands = [each for each in own if each.event == Event.DEMAND]
    return Service(
        function,
        tested,
        _as_kept(function, design, tested),
        dict(_function_rates(function, own, today)),
        sum(each.failure in (Failure.UNDETECTED, Failure.DETECTED) for each in demands),
        [device for device in design.devices if _is_worn_out(device, log, today)],
    )


def _tested(function: SafetyFunction, design: Design, log: _Log, today: date) -> Iterator[Tested]:
    own = log.of_function[function.id]
    whole = {each.date for each in own if each.event == Event.PROOF_TEST and not each.device_id}
    # Once any part has been tested the function is in service, and the parts that never were are late.
    first = min(whole.union(*(log.tests[device.id] for device in design.devices)), default=None)
    if not (start := function.in_service_since or first):
        return
    for group, devices in design.parts:
        if not (hours := group.test_interval_h):
            continue
        for device in devices:
            since = max(start, device.installed_on or start)
            yield Tested(group.id, device.tag, hours, schedule(since, log.tests[device.id], hours, today))
        if not devices:
            yield Tested(group.id, str(group), hours, schedule(start, whole, hours, today))


def _as_kept(function: SafetyFunction, design: Design, tested: Sequence[Tested]) -> Verification | None:
    """The equations test a group's channels together, so each group takes its latest channel's interval."""
    kept: dict[int | str, float] = {}
    for each in tested:
        kept[each.group] = max(
            kept.get(each.group, 0), min(each.schedule.kept_interval_h, 1000 * HOURS_A_YEAR)
        )
    groups = [
        with_interval(group, kept[group.key]) if group.key in kept else group for group in design.groups
    ]
    found = verify(groups, requirement_of(function.result)) if kept else None
    return found if found and found.achieved_sil else None


def _function_rates(
    function: SafetyFunction, events: Sequence[ServiceEvent], today: date
) -> Iterator[tuple[str, Observed]]:
    if not function.in_service_since:
        return
    start = min([function.in_service_since, *(each.date for each in events[:1])])
    years = max(hours_between(start, today), 24) / HOURS_A_YEAR
    demands, trips = (
        sum(each.event == kind for each in events) for kind in (Event.DEMAND, Event.SPURIOUS_TRIP)
    )
    assumed = {"lopa": (function.result["lopa"] or {}).get("demand_rate"), "graph": function.demand_rate}
    known = {name: rate for name, rate in assumed.items() if rate is not None}
    for name, rate in known.items() or [("lopa", None)]:
        yield name, observed(demands, years, rate)
    if trips or function.result.get("spurious_rate") is not None:
        yield "spurious", observed(trips, years, function.result.get("spurious_rate"))


def _is_worn_out(device: Device, log: _Log, today: date) -> bool:
    start, life = (
        device.installed_on or min(log.starts[device.id], default=None),
        device.datum("useful_life_h"),
    )
    return bool(start and life and hours_between(start, today) > life)


def _populations(log: _Log, today: date) -> Iterator[Population]:
    for failure, rate in _RATE_OF.items():
        alike = defaultdict(list)
        for device in log.devices:
            if log.starts[device.id]:
                alike[device.device_type or device, device.datum(rate)].append(device)
        for (kind, assumed), devices in alike.items():
            count, hours = 0, 0.0
            for device in devices:
                events = log.of_device[device.id]
                # A failure and the test that found it are one failure.
                count += len({each.date for each in events if _failure_of(each) == failure})
                hours += max(
                    hours_between(min([*log.starts[device.id], *(e.date for e in events[:1])]), today), 24
                )
            if count or failure == Failure.UNDETECTED:
                yield Population(str(kind), rate, devices, observed(count, hours, assumed))


def _failure_of(event: ServiceEvent) -> str:
    """A failure of no stated kind is taken as the worst."""
    return event.failure or (Failure.UNDETECTED if event.event == Event.FAILURE else "")
