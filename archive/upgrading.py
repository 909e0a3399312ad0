"""Reading an archive of any released format as today's. Every stored archive comes through here."""

from collections.abc import Callable, Mapping
from copy import copy
from typing import Any

from archive.layout import LOCAL, VERSION, archived_kinds
from hazop.methods.rating import blank_rating
from hazop.services.kinds import KINDS, Kind, Values

Archive = dict[str, Any]


def _from_1(archive: Archive) -> Archive:
    """Format 2 only adds kinds and fields, which format 1's readers would refuse."""
    return archive


# By the version that it reads. A step is needed only where a stored value changes its name or its meaning.
# It returns a new document, and must put up with one that was written by hand.
STEPS: Mapping[int, Callable[[Archive], Archive]] = {1: _from_1}


def upgraded(archive: Archive, *, whole: bool = True) -> Archive:
    """The archive in today's format, with the figures that it was written with. The argument is left alone.

    A `whole` one has every kind and field, those that it lacked at their defaults. An import does without
    that, since it must tell a required field that is missing from one that is blank.
    """
    for version in range(max(archive["version"], 1), VERSION):
        archive = STEPS[version](archive) | {"version": version + 1}
    if not whole:
        return archive
    stored = archive["records"]
    records = {kind.name: _filled(kind, stored.get(kind.name, [])) for kind in archived_kinds()}
    records["row"] = [_with_whole_ratings(row) for row in records["row"]]
    return archive | {"study": _filled(KINDS["study"], [archive["study"]])[0], "records": records}


def _filled(kind: Kind[Any], records: list[Values]) -> list[Values]:
    if not records:
        return []
    blank: Values = kind.values(kind.model()) | {name: [] for name in kind.links}
    names = blank.keys() - LOCAL.get(kind.name, ())
    return [record | {name: copy(blank[name]) for name in names - record.keys()} for record in records]


def _with_whole_ratings(row: Values) -> Values:
    return row | {"ratings": {stage: blank_rating() | rating for stage, rating in row["ratings"].items()}}
