"""Copying a device type, as between a study and a library."""

from collections.abc import Mapping
from typing import Any

from hazop.methods.text import fold
from hazop.services.kinds import Values, kind_of
from hazop.services.writer import Writer
from sil.models import FAILURE_DATA, DeviceType

COPIED = ("name", "description", *FAILURE_DATA, "illustrative")


def values_of(device_type: DeviceType) -> Values:
    """All that a copy takes, as JSON."""
    return {name: kind_of(DeviceType).read(device_type, name) for name in COPIED}


def copy_into(writer: Writer, values: Mapping[str, Any], origin: Mapping[str, Any]) -> DeviceType:
    """Makes the study's copy, or brings the one of that name up to date.

    `origin` says where it came from, with a `name` to show.
    """
    copied = {name: values.get(name) for name in COPIED} | {"illustrative": bool(values.get("illustrative"))}
    noted = dict(origin)
    known = DeviceType.objects.filter(study=writer.study)
    if twin := next((each for each in known if fold(each.name) == fold(str(copied["name"]))), None):
        return writer.update(twin, copied | {"origin": dict.fromkeys(twin.origin) | noted})
    return writer.create(DeviceType, copied | {"origin": noted})


def differs_from_origin(device_type: DeviceType, values: Mapping[str, Any]) -> bool:
    """Whether the origin, which now has these `values`, is no longer what the study's copy says."""
    return any(values.get(name) != value for name, value in values_of(device_type).items())
