"""From a function's groups and devices to what the equations take."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from hazop.services.kinds import kind_of
from lopa.methods.findings import Finding, finding
from sil.methods.pfd import ROLES, Group, parse_voting
from sil.models import Device, VotingGroup

GROUP_FIGURES = (
    *("beta", "beta_d", "test_interval_h", "test_coverage", "mission_h", "mttr_h", "mrt_h"),
    *("certified_pfd", "certified_pfh"),
)
_RATES = ("lambda_du", "lambda_dd")
# A bare "1" or "12" is read as hours. Meant as years or months, it would flatter the design.
_SHORTEST_LIKELY_INTERVAL_H = 168


@dataclass
class Design:
    """One function's groups, from the sensors to the final elements, each with its devices."""

    parts: list[tuple[VotingGroup, list[Device]]] = field(default_factory=list)

    @property
    def groups(self) -> list[Group]:
        return [method_group(group, devices) for group, devices in self.parts]

    @property
    def devices(self) -> list[Device]:
        return list(dict.fromkeys(device for _group, devices in self.parts for device in devices))

    @property
    def intervals(self) -> set[float | None]:
        """The proof-test intervals of the groups that are calculated."""
        return {group.test_interval_h for group in self.groups if not group.certified}

    def names(self) -> dict[int, str]:
        """By group, such as "Sensor 1oo2 PT-101A, PT-101B"."""
        return {group.id: f"{group} {_tags(devices)}".strip() for group, devices in self.parts}

    def describe(self, role: str) -> str:
        parts = ((group, devices) for group, devices in self.parts if group.role == role)
        return " + ".join(f"{_tags(devices)} ({group.voting})".strip() for group, devices in parts)

    def explain(self, missing: Sequence[Finding]) -> Iterator[Finding]:
        """A group lacks a rate because it lacks devices, or because one of them lacks that rate."""
        parts = {group.id: (group, devices) for group, devices in self.parts}
        for each in missing:
            if each.field not in _RATES:
                yield each
                continue
            group, devices = parts[each.params["group"]]  # type: ignore[index]
            if _fits(group, devices):
                blank = (device for device in devices if getattr(device, each.field) is None)
                yield from (finding("missing", each.field, group=group.id, device=d.id) for d in blank)
            elif each.field == _RATES[0]:
                code = "channel_count" if devices else "missing"
                yield finding(code, "devices", group=group.id, count=len(devices), voting=group.voting)

    def warnings(self) -> Iterator[Finding]:
        for (group, devices), figures in zip(self.parts, self.groups, strict=True):
            if figures.certified:
                continue
            if len(devices) == 1 and figures.fault_tolerance and group.role != "logic_solver":
                yield finding("one_device_for_all", "devices", group=group.id, voting=group.voting)
            if figures.lambda_du is not None and len({(d.lambda_du, d.lambda_dd) for d in devices}) > 1:
                yield finding("unlike_devices", "devices", group=group.id)
            if figures.fault_tolerance and group.beta == 0:
                yield finding("no_common_cause", "beta", group=group.id)
            if group.test_interval_h and group.test_interval_h < _SHORTEST_LIKELY_INTERVAL_H:
                yield finding(
                    "short_interval", "test_interval_h", group=group.id, value=group.test_interval_h
                )


def designs_of(function_ids: Sequence[int]) -> dict[int, Design]:
    """Three queries, for any number of functions."""
    groups = VotingGroup.objects.filter(function__in=function_ids)
    ordered = sorted(groups, key=lambda group: (ROLES.index(group.role), group.position))
    linked = kind_of(VotingGroup).linked_ids("devices", [group.id for group in ordered])
    devices = Device.objects.in_bulk({each for ids in linked.values() for each in ids})
    designs: dict[int, Design] = defaultdict(Design)
    for group in ordered:
        designs[group.function_id].parts.append((group, [devices[each] for each in linked[group.id]]))
    return designs


def method_group(group: VotingGroup, devices: Sequence[Device]) -> Group:
    """The equations take identical channels, so each channel is given the highest rates among them."""
    figures = {name: getattr(group, name) for name in GROUP_FIGURES}
    for name in _RATES:
        rates = [getattr(device, name) for device in devices]
        figures[name] = max(rates) if _fits(group, devices) and None not in rates else None
    return Group(group.voting, role=group.role, key=group.id, **figures)


def _fits(group: VotingGroup, devices: Sequence[Device]) -> bool:
    """Two devices in one channel are in series. Taking the higher rate would leave one of them out."""
    return len(devices) in (1, parse_voting(group.voting)[1])


def _tags(devices: Sequence[Device]) -> str:
    return ", ".join(device.tag for device in devices)
