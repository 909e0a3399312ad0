"""The kinds that a study has by the thousand, whose results are worked out here in one pass."""

from collections import Counter
from functools import cache
from itertools import compress, count, repeat
from operator import ne

from archive.building.builder import Builder
from archive.building.tables import Table
from hazop.methods.numbering import Numbering
from hazop.methods.owners import Account, Directory
from hazop.models import Deviation
from hazop.services.kinds import KINDS
from hazop.services.numbering import renumber
from hazop.services.worksheet import deviation_status

BULK_KINDS = ("safeguard", "recommendation", "node", "deviation", "cause", "row")


def store_worksheet(builder: Builder, tables: dict[str, Table], last_number: int = 0) -> None:
    """Uses up a table for each bulk kind, with clean inputs, positions and assessed ratings."""
    actions, user = tables["recommendation"], builder.user
    builder.study.last_recommendation_number = _number(actions, last_number)
    members = Directory([Account(user.username, user.get_full_name(), user.email)])
    assignees = {owner: owner and members.find(owner) for owner in {*actions["owner"]}}
    actions["assignee"] = [*map(assignees.__getitem__, actions["owner"])]
    _count_progress(tables["node"], tables["deviation"], tables["cause"])
    for name in BULK_KINDS:
        builder.store_table(KINDS[name], tables.pop(name))
    if builder.study.numbering != Numbering():
        builder.each([builder], renumber)


def _number(recommendations: Table, last_number: int) -> int:
    """Numbers those that have none, and returns the last number given."""
    free = count(max([last_number, *filter(None, recommendations["number"])]) + 1)
    recommendations["number"] = [number or next(free) for number in recommendations["number"]]
    return next(free) - 1


def _count_progress(nodes: Table, deviations: Table, causes: Table) -> None:
    examined = {*compress(causes["deviation"], causes["text"])}
    closed = [
        is_closed and at not in examined for at, is_closed in enumerate(deviations["no_credible_cause"])
    ]
    status = cache(deviation_status)
    statuses = [status(has_causes=at in examined, closed=each) for at, each in enumerate(closed)]
    deviations |= {"no_credible_cause": closed, "status": statuses}
    finished = compress(deviations["node"], map(ne, statuses, repeat(Deviation.Status.OPEN)))
    for name, parents in (("deviation_count", deviations["node"]), ("finished_count", finished)):
        nodes[name] = [*map(Counter(parents).__getitem__, range(len(nodes["key"])))]
