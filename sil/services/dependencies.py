"""Reads a list of changes for what SIL must work out again. It makes no query."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from hazop.models import Change
from sil.methods.calibration import SCALED
from sil.models import FAILURE_DATA

_FUNCTION_INPUTS = (
    *(*SCALED, "avoidance", "vary", "link_pfd"),
    *("response_time", "process_safety_time", "spurious_limit", "agreed_target", "issued_target"),
)


@dataclass
class Stale:
    everything: bool = False
    # Look-ups on SafetyFunction, with the ids that they should find.
    functions: defaultdict[str, set[int]] = field(default_factory=lambda: defaultdict(set))
    devices: set[int] = field(default_factory=set)
    # Safeguards whose PFD a person has set.
    typed: set[int] = field(default_factory=set)
    # By safeguard, the `before_link` of its function, which has been deleted.
    orphaned: dict[int, dict[str, Any] | None] = field(default_factory=dict)


def stale_after(changes: Sequence[Change]) -> Stale:
    stale = Stale()
    for change in changes:
        if reader := _READERS.get(change.kind):
            reader(stale, change)
    return stale


def _study(stale: Stale, change: Change) -> None:
    # An import may log nothing but the study's creation.
    stale.everything |= change.action == Change.Action.CREATE or change.touches("tag_pattern")


def _waiting(stale: Stale, change: Change) -> None:
    stale.everything = True


def _srs_defaults(stale: Stale, change: Change) -> None:
    stale.everything |= change.touches("spurious_limit")


def _calibration(stale: Stale, change: Change) -> None:
    stale.everything |= change.touches("lopa_rule", *SCALED)


def _safeguard(stale: Stale, change: Change) -> None:
    if change.action == Change.Action.UPDATE and "pfd" in change.after and not change.derived:
        stale.functions["safeguard"].add(change.record_id)
        stale.typed.add(change.record_id)


def _scenario(stale: Stale, change: Change) -> None:
    if change.touches("result", "sif") and (sized := change.values_of("sif")):
        stale.functions["safeguard"] |= sized


def _function(stale: Stale, change: Change) -> None:
    if change.action == Change.Action.DELETE:
        stale.orphaned[change.before["safeguard"]] = change.before["before_link"]
    elif change.touches(*_FUNCTION_INPUTS):
        stale.functions["id"].add(change.record_id)


def _group(stale: Stale, change: Change) -> None:
    stale.functions["id"] |= change.values_of("function")
    stale.devices.update((change.before or {}).get("devices", ()))


def _device(stale: Stale, change: Change) -> None:
    if change.action == Change.Action.CREATE:
        stale.devices.add(change.record_id)
    elif change.after and change.touches("tag", "device_type", *FAILURE_DATA):
        stale.functions["groups__devices"].add(change.record_id)


def _device_type(stale: Stale, change: Change) -> None:
    if change.action == Change.Action.UPDATE and change.touches("illustrative", *FAILURE_DATA):
        stale.functions["groups__devices__device_type"].add(change.record_id)


_READERS: dict[str, Callable[[Stale, Change], None]] = {
    "study": _study,
    "calibration": _calibration,
    "safeguard": _safeguard,
    "lopa_scenario": _scenario,
    "safety_function": _function,
    "voting_group": _group,
    "device": _device,
    "device_type": _device_type,
    "srs_defaults": _srs_defaults,
    "waiting_inputs": _waiting,
}
