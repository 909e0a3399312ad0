"""From a function's groups and devices to what the equations take."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

from hazop.methods import tags
from hazop.methods.decimals import exceeds
from hazop.services.kinds import kind_of
from lopa.methods.findings import Finding, finding
from sil.methods.pfd import ROLES, Channel, Group, parse_voting
from sil.methods.plausibility import RATES, group_queries
from sil.models import Device, VotingGroup

GROUP_FIGURES = (
    *("beta", "beta_d", "test_interval_h", "test_coverage", "mission_h", "mttr_h", "mrt_h"),
    *("certified_pfd", "certified_pfh", "pst_interval_h", "pst_coverage"),
    *("integrated", "route_1h", "detected_trips"),
)
_OF_DEVICES = (*RATES, "hardware_type")

Part = tuple[VotingGroup, list[Device]]


@dataclass
class Design:
    """One function's groups, from the sensors to the final elements, each with its devices."""

    parts: list[Part] = field(default_factory=list)

    @cached_property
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

    def records(self) -> Iterator[tuple[str, str]]:
        """The kind and key of each record that it is made of."""
        yield from (("voting_group", group.key) for group, _devices in self.parts)
        for device in self.devices:
            yield "device", device.key
            if device.device_type:
                yield "device_type", device.device_type.key

    def explain(self, missing: Sequence[Finding]) -> Iterator[Finding]:
        """A group lacks a rate because it lacks devices, or because one of them lacks that rate."""
        parts: dict[object, Part] = {part[0].id: part for part in self.parts}
        for each in missing:
            part = parts.get(each.params.get("group"))
            yield from _explained(each, *part) if part else [each]

    def warnings(self, tag_pattern: str = "") -> Iterator[Finding]:
        for (group, devices), figures in zip(self.parts, self.groups, strict=True):
            yield from group_queries(figures)
            if figures.voting != group.voting:
                lost = group.lapsed["channels"]
                yield finding("channel_lost", "devices", group=group.id, lost=lost, voting=figures.voting)
            if figures.certified and (was := group.lapsed.get("interval")):
                yield finding("certificate_interval", "test_interval_h", group=group.id, was=was)
            if not figures.certified:
                yield from _of_channels(group, devices, figures, tag_pattern)
                yield from _of_data(devices, figures)
        if any(device.device_type and device.device_type.illustrative for device in self.devices):
            yield finding("illustrative_rates", "devices")


def _explained(blank: Finding, group: VotingGroup, devices: list[Device]) -> Iterator[Finding]:
    """What keeps a group from having any rates is told once, in place of its λDU."""
    is_first, fits = blank.field == RATES[0], bool(_channels(group, devices))
    if was := group.lapsed.get("certificate"):
        if is_first:
            yield finding("certificate_lapsed", "certified_pfd", group=group.id, was=was)
    elif blank.field not in _OF_DEVICES:
        # Whether βD and MTTR matter depends on λDD, which is unknown where the devices do not fit.
        if fits or not devices or blank.field not in ("beta_d", "mttr_h"):
            yield blank
    elif fits:
        lacking = (device for device in devices if device.datum(blank.field) is None)
        yield from (finding("missing", blank.field, group=group.id, device=each.id) for each in lacking)
    elif is_first and devices and "channels" in group.lapsed:
        yield finding("too_few_left", "devices", group=group.id, lost=group.lapsed["channels"])
    elif is_first:
        code = "channel_count" if devices else "missing"
        yield finding(code, "devices", group=group.id, count=len(devices), voting=group.voting)


def _of_channels(
    group: VotingGroup, devices: list[Device], figures: Group, pattern: str
) -> Iterator[Finding]:
    if len(devices) == 1 and figures.fault_tolerance and group.role != "logic_solver":
        yield finding("one_device_for_all", "devices", group=group.id, voting=group.voting)
    named = [tags.listed(device.tag, pattern) for device in devices]
    if sum(map(len, named)) > max(len(devices), parse_voting(figures.voting)[1]):
        several = next(device for device, each in zip(devices, named, strict=True) if len(each) > 1)
        yield finding("several_in_one", "devices", group=group.id, device=several.id)
    if figures.fault_tolerance and any(tags.shared(*pair) for pair in combinations(named, 2)):
        yield finding("may_be_one_device", "devices", group=group.id)


def _of_data(devices: list[Device], figures: Group) -> Iterator[Finding]:
    unlike = len({(each.lambda_du, each.lambda_dd) for each in figures.channels}) > 1
    if unlike and figures.lambda_du is not None and not figures.integrated:
        yield finding("unlike_devices", "devices", group=figures.key)
    longest = max(hours for _share, hours in figures.tests)
    for device in devices:
        if (life := device.datum("useful_life_h")) and exceeds(longest, life):
            yield finding(
                "past_useful_life", "useful_life_h", group=figures.key, device=device.id, value=life
            )
        own, typical = device.lambda_du, device.device_type and device.device_type.lambda_du
        if own is not None and typical and exceeds(typical, own):
            yield finding("below_its_type", "lambda_du", group=figures.key, device=device.id)


def designs_of(function_ids: Sequence[int]) -> dict[int, Design]:
    """Three queries, for any number of functions."""
    groups = VotingGroup.objects.filter(function__in=function_ids)
    ordered = sorted(groups, key=lambda group: (ROLES.index(group.role), group.position))
    linked = kind_of(VotingGroup).linked_ids("devices", [group.id for group in ordered])
    devices = Device.objects.select_related("device_type").in_bulk(
        {each for ids in linked.values() for each in ids}
    )
    designs: dict[int, Design] = defaultdict(Design)
    for group in ordered:
        designs[group.function_id].parts.append((group, [devices[each] for each in linked[group.id]]))
    return designs


def method_group(group: VotingGroup, devices: Sequence[Device]) -> Group:
    """A group that has lost a channel votes with those that are left. A lapsed certificate gives nothing."""
    figures = {name: getattr(group, name) for name in GROUP_FIGURES}
    voting, members = group.voting, _channels(group, devices)
    if "certificate" in group.lapsed or ("channels" in group.lapsed and not members):
        figures |= {"certified_pfd": None, "certified_pfh": None}
        members = []
    elif members:
        voting = f"{parse_voting(voting)[0]}oo{len(members)}"
    elif group.certified_pfd is not None or group.certified_pfh is not None:
        members = devices
    return Group(voting, role=group.role, key=group.id, channels=tuple(map(channel_of, members)), **figures)


def channel_of(device: Device) -> Channel:
    return Channel(
        **{name: device.datum(name) for name in (*_OF_DEVICES, "capability", "error_factor")},
        prior_use=bool(device.datum("prior_use")),
        origin=f"type {device.device_type_id}" if device.device_type_id else f"device {device.id}",
        tag=device.tag,
    )


def _channels(group: VotingGroup, devices: Sequence[Device]) -> Sequence[Device]:
    """A device for each channel, or none where they do not fit: two in one channel would be in series."""
    needed, count = parse_voting(group.voting)
    if "channels" in group.lapsed:
        return devices if needed <= len(devices) <= count else []
    return list(devices) * count if len(devices) == 1 else devices if len(devices) == count else []


def _tags(devices: Sequence[Device]) -> str:
    return ", ".join(device.tag for device in devices)
