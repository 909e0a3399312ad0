"""Devices and their types, as kinds of record."""

import re
from collections.abc import Collection
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.methods import tags
from hazop.methods.text import fold
from hazop.models import Change
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind, kind_of
from hazop.services.steps import Step
from hazop.services.writer import Writer
from sil.methods.pfd import Channel, parse_voting
from sil.models import FAILURE_DATA, Device, DeviceType, FailureData, VotingGroup
from sil.services.kinds import refused_by_field

D = TypeVar("D", bound=FailureData)

_CAPABILITY = re.compile(r"(?:(?:sc|cs|sil) ?)?([1-4])(?:\.0)?")
_TYPE_WORD = re.compile(r"^(?:type|tipo) ")
_SHORTEST_LIFE_H = 2000


class _FailureDataKind(Kind[D]):
    def clean(self, writer: Writer, record: D, name: str, value: Any) -> Any:
        if name == "capability" and value is not None:
            text = fold(str(value))
            match = _CAPABILITY.fullmatch(text)
            if text and not match:
                raise ValidationError(_("A systematic capability is 1, 2, 3 or 4."))
            return int(match[1]) if match else None
        if name == "hardware_type" and isinstance(value, str):
            value = _TYPE_WORD.sub("", fold(value))
        value = super().clean(writer, record, name, value)
        if name == "useful_life_h" and value is not None and value < _SHORTEST_LIFE_H:
            raise ValidationError(
                _("A useful life of %(value)g h is too short. Add the unit, as in 10 years.")
                % {"value": value}
            )
        return value

    def prepare(self, writer: Writer, record: D, changed: Collection[str]) -> None:
        with refused_by_field():
            Channel(error_factor=record.error_factor)


class DeviceTypeKind(_FailureDataKind[DeviceType]):
    name = "device_type"
    model = DeviceType
    inputs = ("name", "description", *FAILURE_DATA, "illustrative", "origin")
    wordless = ("origin",)

    def prepare(self, writer: Writer, record: DeviceType, changed: Collection[str]) -> None:
        super().prepare(writer, record, changed)
        if "name" not in changed:
            return
        others = DeviceType.objects.filter(study=writer.study).exclude(pk=record.id)
        if fold(record.name) in map(fold, others.values_list("name", flat=True)):
            raise Invalid({"name": _("This study already has the device type %(name)s.") % {"name": record}})


class DeviceKind(_FailureDataKind[Device]):
    name = "device"
    model = Device
    inputs = ("tag", "description", "device_type", *FAILURE_DATA, "installed_on")
    results = ("result",)
    ids_in_results = {"result.functions": "safety_function"}

    def allows_when_closed(self, change: Change) -> bool:
        return change.action == Change.Action.UPDATE and set(change.after) == {"installed_on"}

    def prepare(self, writer: Writer, record: Device, changed: Collection[str]) -> None:
        super().prepare(writer, record, changed)
        if "device_type" in changed and record.device_type_id and not (writer.reverses or writer.imports):
            # What was typed for another make would hide the data of this one.
            for name in set(FAILURE_DATA) - set(changed):
                setattr(record, name, self.fields[name].get_default())
        if "tag" not in changed or writer.imports:
            return
        others = Device.objects.filter(study=writer.study).exclude(pk=record.id).values_list("tag", flat=True)
        if twin := next((tag for tag in others if is_same_tag(tag, record.tag)), None):
            raise Invalid({"tag": _("This study already has the device %(tag)s.") % {"tag": twin}})


def is_same_tag(one: str, other: str) -> bool:
    """Two records of one device would hide that it is shared. But XV-1/2 is not XV-12, nor I-7.1 I-71."""
    return tags.same(one, other) and all(one.count(mark) == other.count(mark) for mark in "./,")


def split_device(step: Step) -> None:
    """Turns a device whose tag is a list, such as "XV-1 and XV-2", into one for each.

    Its groups take `voting` where that fits or was `typed`. Otherwise all their devices must work.
    """
    writer = step.writer
    device = writer.get(kind_of(Device), step.sent.get("key"))
    named = [str(tag) for tag in tags.listed(device.tag, writer.study.tag_pattern)]
    if len(named) < 2:
        return
    known = list(Device.objects.filter(study=writer.study).exclude(pk=device.id))
    shared = {name: kind_of(Device).read(device, name) for name in DeviceKind.inputs}
    parts = [
        next((each for each in known if is_same_tag(each.tag, tag)), None)
        or writer.create(Device, shared | {"tag": tag})
        for tag in named
    ]
    groups = list(device.groups.all())
    linked = kind_of(VotingGroup).linked_ids("devices", [group.id for group in groups])
    for group in groups:
        nested = ([part.id for part in parts] if each == device.id else [each] for each in linked[group.id])
        members = list(dict.fromkeys(each for ids in nested for each in ids))
        voting, count = step.sent.get("voting") or group.voting, len(members)
        with refused_by_field():
            fits = step.sent.get("typed") or parse_voting(voting)[1] == count
        writer.update(group, {"devices": members, "voting": voting if fits else f"{count}oo{count}"})
    writer.delete(device)
