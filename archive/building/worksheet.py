"""The kinds that a study has by the thousand, whose results are worked out here in one pass."""

from collections import Counter
from collections.abc import Mapping
from itertools import count

from archive.building.builder import Builder
from hazop.methods.numbering import Numbering
from hazop.methods.owners import Account, Directory
from hazop.models import Deviation
from hazop.services.kinds import KINDS, Values
from hazop.services.numbering import renumber
from hazop.services.worksheet import deviation_status

BULK_KINDS = ("safeguard", "recommendation", "node", "deviation", "cause", "row")


def store_worksheet(builder: Builder, records: Mapping[str, list[Values]], last_number: int = 0) -> None:
    """`records` has a list for each bulk kind: clean inputs, keys and positions, and assessed ratings."""
    builder.study.last_recommendation_number = _number(records["recommendation"], last_number)
    _count_progress(records)
    user = builder.user
    members = Directory([Account(user.username, user.get_full_name(), user.email)])
    for each in records["recommendation"]:
        each["assignee"] = each["owner"] and members.find(each["owner"])
    for name in BULK_KINDS:
        builder.store(KINDS[name], records[name])
    if builder.study.numbering != Numbering():
        builder.each([builder], renumber)


def _number(recommendations: list[Values], last_number: int) -> int:
    """Numbers those that have none, and returns the last number given."""
    free = count(max([last_number, *(each["number"] or 0 for each in recommendations)]) + 1)
    for each in recommendations:
        each["number"] = each["number"] or next(free)
    return next(free) - 1


def _count_progress(records: Mapping[str, list[Values]]) -> None:
    examined = {cause["deviation"] for cause in records["cause"] if cause["text"]}
    total: Counter[str] = Counter()
    finished: Counter[str] = Counter()
    for deviation in records["deviation"]:
        has_causes = deviation["key"] in examined
        deviation["no_credible_cause"] &= not has_causes
        deviation["status"] = deviation_status(has_causes=has_causes, closed=deviation["no_credible_cause"])
        total[deviation["node"]] += 1
        finished[deviation["node"]] += deviation["status"] != Deviation.Status.OPEN
    for node in records["node"]:
        node["deviation_count"], node["finished_count"] = total[node["key"]], finished[node["key"]]
