"""Nested values, cell by cell: two people may edit different cells of one JSON field."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

Path = tuple[str, ...]
# A dict is told at once, and a Mapping only by a slow look-up.
_OBJECT = (dict, Mapping)


class Difference(NamedTuple):
    path: Path
    old: Any
    new: Any


def merge(target: Any, patch: Any) -> Any:
    """A JSON merge patch (RFC 7396): objects merge, null removes, anything else replaces.

    >>> merge({"a": {"b": 1, "c": 2}}, {"a": {"b": None, "d": 3}})
    {'a': {'c': 2, 'd': 3}}
    """
    if not isinstance(patch, _OBJECT):
        return patch
    merged = dict(target) if isinstance(target, _OBJECT) else {}
    for name, value in patch.items():
        if value is None:
            merged.pop(name, None)
        else:
            merged[name] = merge(merged.get(name), value)
    return merged


def differ(old: Any, new: Any) -> bool:
    """As `!=`, except that 1 is not True. It looks one level into an object, as far as `extra` goes."""
    if old != new:
        return True
    if type(old) is dict:
        return any((type(each) is bool) is not (type(new[name]) is bool) for name, each in old.items())
    return (type(old) is bool) is not (type(new) is bool)


def differences(old: Any, new: Any, path: Path = ()) -> Iterator[Difference]:
    """The leaves that differ. A missing key, null and an empty object are all the same blank."""
    if (old is None or isinstance(old, _OBJECT)) and (new is None or isinstance(new, _OBJECT)):
        old, new = old or {}, new or {}
        for name in {**old, **new}:
            yield from differences(old.get(name), new.get(name), (*path, name))
    elif differ(old, new):
        yield Difference(path, old, new)


def value_at(values: Any, path: Path) -> Any:
    for name in path:
        values = values.get(name) if isinstance(values, Mapping) else None
    return values


def put(values: dict[str, Any], path: Path, value: Any) -> None:
    for name in path[:-1]:
        values = values.setdefault(name, {})
    values[path[-1]] = value
