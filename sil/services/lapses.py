"""A voting group notes what its figures rested on when an edit takes that away.

Its `lapsed` holds a text for each of the GROUNDS:

- `channels`: the devices that left while the voting stayed. It then votes with those that are left.
- `certificate`: the group that a certified figure was typed for. The figure no longer counts.
- `interval`: the proof-test interval that a certified figure was typed beside, which has since grown.

Each ends when the grounds come back, when the voting or the figure is typed anew, or when a person clears it.
The note is a part of the edit that caused it, so an undo takes it back.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from hazop.models import Change
from hazop.services.kinds import kind_of
from hazop.services.writer import Writer
from sil.methods.pfd import parse_voting
from sil.models import Device, VotingGroup

GROUNDS = ("channels", "certificate", "interval")

_CERTIFIED = ("certified_pfd", "certified_pfh")
_WATCHED = ("devices", "voting", "test_interval_h", *_CERTIFIED)


def follow(writer: Writer, changes: Sequence[Change]) -> None:
    edits = [each for each in changes if _is_edit(each)]
    if edits and not (writer.reverses or writer.imports):
        _note(writer, edits, derived=False)


def find_lost_channels(writer: Writer) -> None:
    """For a study from a release that kept no such note. Its log shows which pairs have lost a device."""
    log = Change.objects.filter(study=writer.study, kind="voting_group", action=Change.Action.UPDATE)
    latest = {
        each.record_id: each
        for each in log.order_by("sequence")
        if each.touches("devices", "voting", "lapsed")
    }
    losses = [each for each in latest.values() if "devices" in each.after and "voting" not in each.after]
    # An undo of adding a device brings back the one that stood for all.
    _note(writer, [each for each in losses if each.edit.purpose == each.edit.Purpose.DO], derived=True)


def _is_edit(change: Change) -> bool:
    return (
        change.kind == "voting_group" and change.action == Change.Action.UPDATE and change.touches(*_WATCHED)
    )


def _note(writer: Writer, edits: Sequence[Change], *, derived: bool) -> None:
    # By group, its inputs as they were before the first of these edits.
    earlier: dict[int, dict[str, Any]] = {}
    for change in edits:
        earlier[change.record_id] = change.before | earlier.get(change.record_id, {})
    groups = list(VotingGroup.objects.filter(pk__in=earlier))
    linked = kind_of(VotingGroup).linked_ids("devices", list(earlier))
    tags = {each["id"]: each["tag"] for change in edits for each in (change.cited or {}).get("devices", ())}
    tags |= Device.objects.filter(groups__in=groups).values_list("id", "tag")
    noted = []
    for group in groups:
        now = kind_of(VotingGroup).values(group) | {"devices": linked[group.id]}
        noted.append((group, {"lapsed": _lapsed(now | earlier[group.id], now, tags)}))
    writer.derive(noted, derived=derived)


def _lapsed(was: Mapping[str, Any], now: Mapping[str, Any], tags: Mapping[int, str]) -> dict[str, str]:
    def named(ids: Iterable[int]) -> str:
        return ", ".join(sorted(tags.get(each, "?") for each in ids))

    lapsed, gone = dict(now["lapsed"]), set(was["devices"]) - set(now["devices"])
    (needed, count), (needed_before, count_before) = parse_voting(now["voting"]), parse_voting(was["voting"])
    if was["voting"] != now["voting"] or len(now["devices"]) >= count:
        lapsed.pop("channels", None)
    elif gone and len(was["devices"]) > max(len(now["devices"]), 1):
        lapsed["channels"] = ", ".join(filter(None, (lapsed.get("channels"), named(gone))))

    if any(was[name] != now[name] for name in _CERTIFIED) or not any(now[name] for name in _CERTIFIED):
        return {name: text for name, text in lapsed.items() if name == "channels"}
    if lapsed.get("certificate") == f"{now['voting']} {named(now['devices'])}".strip():
        del lapsed["certificate"]
    elif gone or count - needed < count_before - needed_before or needed > needed_before:
        lapsed.setdefault("certificate", f"{was['voting']} {named(was['devices'])}".strip())
    assumed, hours = _hours(lapsed.pop("interval", "")) or was["test_interval_h"], now["test_interval_h"]
    if assumed and hours and hours > assumed:
        lapsed["interval"] = f"{assumed:.12g}"
    return lapsed


def _hours(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None
