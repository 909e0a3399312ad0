"""In a buffered edit, updates go into the log entry of their record's creation, so a pasted row has one."""

from typing import Any

from hazop.models import Change, Record
from hazop.services.kinds import KINDS, Kind, Values


class OpenCreations:
    def __init__(self) -> None:
        self._entries: dict[tuple[str, int], Change] = {}
        # Where in the log the next record that stands alone goes.
        self._front: int | None = None

    def open_last(self, log: list[Change]) -> None:
        """What stands alone is logged first, so that an earlier creation can be amended to cite it."""
        creation = log[-1]
        self._entries[creation.kind, creation.record_id] = creation
        if self._front is None:
            self._front = len(log) - 1
        if _stands_alone(creation):
            log.insert(self._front, log.pop())
            self._front += 1

    def amend(self, kind: Kind[Any], record: Record, after: Values, cited: Values) -> bool:
        """False if the update needs an entry of its own, because its order in the log matters."""
        creation = self._entries.get((kind.name, record.id))
        if creation is None:
            return False
        targets = (self._entries.get((kind.links[name].name, pk)) for name in cited for pk in after[name])
        cites_later = any(each and not _stands_alone(each) for each in targets)
        if cites_later or "position" in after or not after.keys().isdisjoint(kind.references):
            del self._entries[kind.name, record.id]
            return False
        creation.after.update(after)
        for name, snapshots in cited.items():
            creation.cited = creation.cited or {}
            every = {each["id"]: each for each in (*creation.cited.get(name, ()), *snapshots)}
            creation.cited[name] = [every[pk] for pk in after[name]]
        return True

    def close(self) -> None:
        self._entries.clear()
        self._front = None


def _stands_alone(creation: Change) -> bool:
    kind = KINDS[creation.kind]
    return not (kind.ordered or kind.links or any(creation.after[name] for name in kind.references))
