"""Reads a list of changes for what LOPA must work out again. It makes no query."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from hazop.methods import tags
from hazop.methods.layer_types import blames_the_control_system, type_that_rules
from hazop.methods.patches import value_at
from hazop.models import Change

_OF_A_LAYER = (
    *("pfd", "criteria", "tag", "equipment", "layer_type"),
    *("pfd_reference", "pfd_justification", "pfd_linked", "design_tags", "design", "former_design_pfd"),
)
_OF_A_PROPOSAL = ("text", "proposed_pfd", "proposed_type", "proposed_for", "status")
_FREQUENCY = ("ratings", "current", "frequency")


def _lookups() -> defaultdict[str, set[int]]:
    return defaultdict(set)


@dataclass
class Stale:
    """Each mapping has look-ups on one model, with the ids that they should find."""

    pattern: str = ""
    everything: bool = False
    # Something has changed that a scenario which starts from a tree may count as already used.
    chains: bool = False
    # Rows whose safeguards have changed.
    recited: set[int] = field(default_factory=set)
    tasks: defaultdict[str, set[int]] = field(default_factory=_lookups)
    trees: defaultdict[str, set[int]] = field(default_factory=_lookups)
    scenarios: defaultdict[str, set[int]] = field(default_factory=_lookups)
    links: defaultdict[str, set[int]] = field(default_factory=_lookups)
    groups: defaultdict[str, set[int]] = field(default_factory=_lookups)
    relinked: bool = False
    # Which functions are sized, or what they are called, may have changed.
    resized: bool = False
    # Rows that have become cross-references.
    referring: set[int] = field(default_factory=set)
    # Rows whose frequency a person has typed.
    typed_over: set[int] = field(default_factory=set)
    # By row, the safeguards that left it, and those that its scenario has newly claimed.
    dropped: dict[int, set[int]] = field(default_factory=dict)
    claimed: dict[int, list[int]] = field(default_factory=dict)


def stale_after(changes: Sequence[Change], pattern: str = "") -> Stale:
    stale = Stale(pattern)
    for change in changes:
        if reader := _READERS.get(change.kind):
            reader(stale, change)
    return stale


def _is_update(change: Change) -> bool:
    return change.action == "update"


def _differs(change: Change, *path: str) -> bool:
    return (value_at(change.before, path) or None) != (value_at(change.after, path) or None)


def _is_recalculated(change: Change) -> bool:
    return (
        _is_update(change)
        and change.derived
        and change.after.keys() <= {"result", "justified", "initiating_event"}
    )


def _study(stale: Stale, change: Change) -> None:
    # An import may log nothing but the study's creation.
    stale.everything |= change.touches("matrix_definition", "tag_pattern", "departed_tags")


def _calibration(stale: Stale, change: Change) -> None:
    stale.everything |= change.touches("lopa_rule")


def _waiting(stale: Stale, change: Change) -> None:
    stale.everything = True


def _cause(stale: Stale, change: Change) -> None:
    renamed = _is_update(change) and "text" in change.after
    texts = (side["text"] for side in (change.before, change.after)) if renamed else ()
    if len({(tags.find(text, stale.pattern), blames_the_control_system(text)) for text in texts}) > 1:
        stale.scenarios["row__cause"].add(change.record_id)


def _row(stale: Stale, change: Change) -> None:
    if not _is_update(change):
        return
    rerated = any(
        _differs(change, "ratings", stage, part)
        for stage in ("before", "current")
        for part in ("severity", "quantities")
    )
    rerated |= _differs(change, "ratings", "before", "frequency")
    if rerated or change.touches("cause", "recommendations"):
        stale.scenarios["row"].add(change.record_id)
    if _differs(change, *_FREQUENCY):
        stale.trees["row"].add(change.record_id)
        if not change.derived:
            stale.typed_over.add(change.record_id)
    if change.after.get("same_as"):
        stale.referring.add(change.record_id)
    if "safeguards" in change.after:
        stale.recited.add(change.record_id)
        left = stale.dropped.pop(change.record_id, set()) | set(change.before["safeguards"])
        if left := left - set(change.after["safeguards"]):
            stale.dropped[change.record_id] = left


def _read(safeguard: dict[str, Any], stale: Stale) -> tuple[Any, ...]:
    text = safeguard["text"]
    found = (read(text, stale.pattern) for read in (tags.find, tags.relied_on, tags.device_tag))
    return type_that_rules("", text), type_that_rules("sif", text), *found


def _safeguard(stale: Stale, change: Change) -> None:
    if not _is_update(change):
        return
    reworded = "text" in change.after
    stale.chains |= reworded
    stale.resized |= change.touches("text", "tag")
    if change.touches(*_OF_A_LAYER) or (
        reworded and _read(change.before, stale) != _read(change.after, stale)
    ):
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
        if _is_update(change) and "name" in change.after:
            stale.scenarios["task"].add(change.record_id)
            stale.chains = True


def _tree(stale: Stale, change: Change) -> None:
    if _is_recalculated(change):
        stale.scenarios["tree"].add(change.record_id)
        stale.links["tree"].add(change.record_id)
    elif change.after:
        stale.trees["id"].add(change.record_id)
        stale.scenarios["tree"].add(change.record_id)
        stale.relinked |= bool(change.after.get("row"))


def _scenario(stale: Stale, change: Change) -> None:
    record: Any = change.record
    if _is_recalculated(change):
        stale.links["scenario"].add(change.record_id)
        if record.group_id:
            stale.groups["id"].add(record.group_id)
        return
    if change.touches("sif") and (sized := change.values_of("sif")):
        stale.scenarios["sif"] |= sized
        stale.resized = True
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
    stale.chains = True
    if change.after:
        stale.links["id"].add(change.record_id)
        stale.relinked = True
    else:
        stale.links["row"].add(change.before["row"])


def _group(stale: Stale, change: Change) -> None:
    if change.action == "create":
        stale.groups["id"].add(change.record_id)


_READERS: dict[str, Callable[[Stale, Change], None]] = {
    "study": _study,
    "calibration": _calibration,
    "waiting_inputs": _waiting,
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
