"""Reads a list of changes for what LOPA must work out again. It makes no query."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from hazop.methods.layer_types import likely_layer_type
from hazop.methods.patches import value_at
from hazop.methods.text import equipment_tags
from hazop.models import Change
from lopa.methods.credit import instruments_in

_OF_A_LAYER = (
    *("pfd", "criteria", "tag", "equipment", "layer_type"),
    *("pfd_reference", "pfd_justification", "pfd_linked", "design_tags"),
)
_OF_A_PROPOSAL = ("proposed_pfd", "proposed_type", "proposed_for", "status")
_FREQUENCY = ("ratings", "current", "frequency")


def _lookups() -> defaultdict[str, set[int]]:
    return defaultdict(set)


@dataclass
class Stale:
    """Each mapping has look-ups on one model, with the ids that they should find."""

    everything: bool = False
    tasks: defaultdict[str, set[int]] = field(default_factory=_lookups)
    trees: defaultdict[str, set[int]] = field(default_factory=_lookups)
    scenarios: defaultdict[str, set[int]] = field(default_factory=_lookups)
    links: defaultdict[str, set[int]] = field(default_factory=_lookups)
    groups: defaultdict[str, set[int]] = field(default_factory=_lookups)
    relinked: bool = False
    # Rows whose frequency a person has typed.
    typed_over: set[int] = field(default_factory=set)
    # By row, the safeguards that left it, and those that its scenario has newly claimed.
    dropped: dict[int, set[int]] = field(default_factory=dict)
    claimed: dict[int, list[int]] = field(default_factory=dict)


def stale_after(changes: Sequence[Change]) -> Stale:
    stale = Stale()
    for change in changes:
        if reader := _READERS.get(change.kind):
            reader(stale, change)
    return stale


def _is_update(change: Change) -> bool:
    return change.action == "update"


def _differs(change: Change, *path: str) -> bool:
    return (value_at(change.before, path) or None) != (value_at(change.after, path) or None)


def _is_recalculated(change: Change) -> bool:
    return _is_update(change) and change.after.keys() == {"result"}


def _study(stale: Stale, change: Change) -> None:
    # An import may log nothing but the study's creation.
    stale.everything |= change.touches("matrix_definition")


def _cause(stale: Stale, change: Change) -> None:
    renamed = _is_update(change) and "text" in change.after
    if renamed and equipment_tags(change.before["text"]) != equipment_tags(change.after["text"]):
        stale.scenarios["row__cause"].add(change.record_id)


def _row(stale: Stale, change: Change) -> None:
    if not _is_update(change):
        return
    rerated = any(_differs(change, "ratings", stage, "severity") for stage in ("before", "current"))
    rerated |= _differs(change, "ratings", "before", "frequency")
    if rerated or change.touches("cause", "recommendations"):
        stale.scenarios["row"].add(change.record_id)
    if _differs(change, *_FREQUENCY):
        stale.trees["row"].add(change.record_id)
        if not change.derived:
            stale.typed_over.add(change.record_id)
    if "safeguards" in change.after:
        left = stale.dropped.pop(change.record_id, set()) | set(change.before["safeguards"])
        if left := left - set(change.after["safeguards"]):
            stale.dropped[change.record_id] = left


def _safeguard(stale: Stale, change: Change) -> None:
    if not _is_update(change):
        return
    reworded = "text" in change.after and any(
        read(change.before["text"]) != read(change.after["text"])
        for read in (likely_layer_type, instruments_in)
    )
    if reworded or change.touches(*_OF_A_LAYER):
        for lookup in ("layers", "sif", "row__recommendations__proposed_for"):
            stale.scenarios[lookup].add(change.record_id)


def _recommendation(stale: Stale, change: Change) -> None:
    record: Any = change.record
    proposes = _is_update(change) and (record.proposed_pfd is not None or "proposed_pfd" in change.after)
    if proposes and change.touches(*_OF_A_PROPOSAL):
        stale.scenarios["row__recommendations"].add(change.record_id)


def _task(stale: Stale, change: Change) -> None:
    if _is_recalculated(change):
        stale.scenarios["task"].add(change.record_id)
        stale.trees["task"].add(change.record_id)
    elif change.after:
        stale.tasks["id"].add(change.record_id)


def _tree(stale: Stale, change: Change) -> None:
    if _is_recalculated(change):
        stale.scenarios["tree"].add(change.record_id)
        stale.links["tree"].add(change.record_id)
    elif change.after:
        stale.trees["id"].add(change.record_id)
        stale.relinked |= bool(change.after.get("row"))


def _scenario(stale: Stale, change: Change) -> None:
    record: Any = change.record
    if _is_recalculated(change):
        stale.links["scenario"].add(change.record_id)
        if record.group_id:
            stale.groups["id"].add(record.group_id)
        return
    if change.touches("group") and (groups := change.values_of("group")):
        stale.groups["id"] |= groups
    if change.after:
        stale.scenarios["id"].add(change.record_id)
        stale.relinked |= bool(change.after.get("tree"))
        if cited := [each for each in (*change.after.get("layers", ()), change.after.get("sif")) if each]:
            stale.claimed.setdefault(record.row_id, []).extend(cited)


def _factor(stale: Stale, change: Change) -> None:
    stale.scenarios["id"] |= change.values_of("scenario")


def _link(stale: Stale, change: Change) -> None:
    if change.after:
        stale.links["id"].add(change.record_id)
        stale.relinked = True


def _group(stale: Stale, change: Change) -> None:
    if change.action == "create":
        stale.groups["id"].add(change.record_id)


_READERS: dict[str, Callable[[Stale, Change], None]] = {
    "study": _study,
    "cause": _cause,
    "row": _row,
    "safeguard": _safeguard,
    "recommendation": _recommendation,
    "human_task": _task,
    "event_tree": _tree,
    "lopa_scenario": _scenario,
    "lopa_factor": _factor,
    "frequency_link": _link,
    "consequence_group": _group,
}
