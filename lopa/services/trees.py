"""Event trees."""

from collections.abc import Collection, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.methods.quantities import parse_number, parse_probability
from hazop.models import Row
from hazop.models.fields import read_quantity
from hazop.services.cleaning import KEY, clean_text
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind, Values
from hazop.services.writer import Writer
from lopa.methods.branches import Stored, forks, nested
from lopa.methods.event_tree import TreeResult, check_links, evaluate_tree
from lopa.models import EventTree
from lopa.services.exclusive import keep_the_newest
from lopa.services.refusals import refusing_value

MOST_BRANCHES = 500


class EventTreeKind(Kind[EventTree]):
    name = "event_tree"
    model = EventTree
    inputs = ("name", "initiating_frequency", "task", "row", "justification", "branches")
    results = ("result",)

    def clean(self, writer: Writer, record: EventTree, name: str, value: Any) -> Any:
        cleaned = super().clean(writer, record, name, value)
        return _clean_branches(cleaned, record.branches) if name == "branches" else cleaned

    def prepare(self, writer: Writer, record: EventTree, changed: Collection[str]) -> None:
        keep_the_newest(self, record, changed, ("initiating_frequency", "task", "row"))


def current_frequency(row: Row) -> float | None:
    frequency: float | None = row.ratings.get("current", {}).get("frequency")
    return frequency


def starting_frequency(tree: EventTree) -> float | None:
    if tree.task:
        frequency: float | None = tree.task.result.get("frequency")
        return frequency
    return current_frequency(tree.row) if tree.row else tree.initiating_frequency


def evaluated(tree: EventTree) -> TreeResult:
    return evaluate_tree(starting_frequency(tree), nested(tree.branches))


def tree_result(tree: EventTree) -> Values:
    """`outcomes` has the frequency of each branch that has no fork after it, by key."""
    result = evaluated(tree)
    return {
        "complete": not result.missing,
        "initiating_frequency": starting_frequency(tree),
        "outcomes": dict(result.outcomes),
        "missing": list(dict.fromkeys(each.field for each in result.missing)),
    }


def outcome_frequency(tree: EventTree, outcome: str) -> float | None:
    """None, too, for an outcome that has since been deleted or forked."""
    frequency: float | None = tree.result.get("outcomes", {}).get(outcome)
    return frequency


def outcome_name(tree: EventTree, outcome: str) -> str:
    """The whole path, since many outcomes are called just "No"."""
    names = []
    while outcome in tree.branches:
        names.append(tree.branches[outcome].get("name") or "…")
        outcome = tree.branches[outcome].get("after", "")
    return " › ".join([tree.name or _("Event tree"), *reversed(names or [_("deleted outcome")])])


def check_outcome(tree: EventTree, outcome: str) -> None:
    if outcome not in tree.branches or outcome in forks(tree.branches):
        raise Invalid({"outcome": _("This tree has no outcome “%s”.") % outcome})


def _clean_branches(sent: Mapping[str, Any], old: Stored) -> Stored:
    if len(sent) > MOST_BRANCHES:
        raise ValidationError(_("A tree has at most %d branches.") % MOST_BRANCHES)
    branches = {key: branch for key, values in sent.items() if (branch := _clean_branch(key, values, old))}
    last = max((branch.get("order", 0) for branch in branches.values()), default=0)
    for order, branch in enumerate(branches.values(), start=1):
        branch.setdefault("order", last + order)
    # What followed a deleted branch goes with it.
    while lost := [key for key, each in branches.items() if each.get("after", key) not in branches]:
        for key in lost:
            if branches[key]["after"] not in old and branches[key]["after"] not in sent:
                raise ValidationError(_("There is no branch “%s” to follow.") % branches[key]["after"][:80])
            del branches[key]
    with refusing_value({key: branch.get("name") or key for key, branch in branches.items()}):
        check_links({key: [each["after"]] for key, each in branches.items() if "after" in each})
        evaluate_tree(None, nested(branches))
    return branches


def _clean_branch(key: str, values: Any, old: Stored) -> Values:
    """Blank parts are left out, so that a branch with nothing left is gone."""
    parts = ("after", "order", "name", "probability", "rest", "source")
    if not KEY.fullmatch(key) or not isinstance(values, dict) or not set(values) <= set(parts):
        message = _("Each branch has a short key of letters and digits, and is an object with: %s.")
        raise ValidationError(message % ", ".join(parts))
    if not isinstance(values.get("rest", False), bool):
        raise ValidationError(_("“rest” is true or false."))
    branch: Values = {part: clean_text(values.get(part)) or None for part in ("after", "name", "source")}
    branch["order"] = read_quantity(parse_number, values.get("order"))
    branch["probability"] = read_quantity(parse_probability, values.get("probability"))
    # A branch that took the rest and is now given a probability stops taking the rest, and the reverse.
    if values.get("rest") and not (branch["probability"] is not None and old.get(key, {}).get("rest")):
        branch |= {"rest": True, "probability": None}
    return {part: value for part, value in branch.items() if value is not None}
