"""A row's current frequency, following its scenario or the sum of outcomes of event trees."""

from collections import defaultdict
from collections.abc import Collection
from copy import deepcopy
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.methods.decimals import total
from hazop.methods.quantities import HIGHEST_FREQUENCY, LOWEST_FREQUENCY
from hazop.methods.rating import assess, blank_rating, is_blank
from hazop.models import Row
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind, Values, kind_of
from hazop.services.writer import Writer
from lopa.methods.event_tree import check_links
from lopa.methods.findings import InputError
from lopa.models import EventTree, FrequencyLink, LopaScenario
from lopa.services.exclusive import keep_the_newest
from lopa.services.refusals import no_lopa_of_its_own, refusal_text
from lopa.services.trees import check_outcome, current_frequency, outcome_frequency


class FrequencyLinkKind(Kind[FrequencyLink]):
    name = "frequency_link"
    model = FrequencyLink
    inputs = ("row", "scenario", "tree", "outcome")
    parent = "row"

    def clean(self, writer: Writer, record: FrequencyLink, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "row" and record.row_id and value.id != record.row_id:
            raise ValidationError(_("This cannot move to another row."))
        if name == "row" and value.same_as_id:
            raise ValidationError(no_lopa_of_its_own())
        return value

    def prepare(self, writer: Writer, record: FrequencyLink, changed: Collection[str]) -> None:
        keep_the_newest(self, record, changed, ("scenario", "tree"))
        if record.scenario:
            record.outcome = ""
            if record.scenario.row_id != record.row_id:
                raise Invalid({"scenario": _("A row can follow only its own scenario.")})
        elif record.tree is None or not record.outcome:
            raise Invalid({"outcome": _("Give a scenario, or a tree and one of its outcomes.")})
        if any(
            _excludes(record, each) for each in self.objects.filter(row=record.row_id).exclude(pk=record.id)
        ):
            raise Invalid({"row": _("This row's frequency is already linked.")})


def _excludes(link: FrequencyLink, other: FrequencyLink) -> bool:
    """Only different outcomes add up."""
    return not (link.tree_id and other.tree_id) or (link.tree_id, link.outcome) == (
        other.tree_id,
        other.outcome,
    )


def adoptable_frequency(result: Values) -> float | None:
    """That of the worst cell, so that the row's risk is never below that of any of its categories."""
    frequency: float | None = (result.get("placement") or {}).get(
        "frequency", result.get("mitigated_frequency")
    )
    return frequency


def followed_frequencies(rows: Any) -> dict[Row, tuple[list[FrequencyLink], float | None]]:
    """Each of the rows that has links, with them and their sum. None for 0, too: a row cannot hold it."""
    links = defaultdict(list)
    for link in FrequencyLink.objects.filter(row__in=rows).select_related("row", "scenario", "tree"):
        links[link.row].append(link)
    return {row: (own, _sum([_linked_frequency(each) for each in own])) for row, own in links.items()}


def _linked_frequency(link: FrequencyLink) -> float | None:
    if link.tree:
        return outcome_frequency(link.tree, link.outcome)
    return adoptable_frequency(link.scenario.result) if link.scenario else None


def _sum(frequencies: list[float | None]) -> float | None:
    frequency = 0 if None in frequencies else total(filter(None, frequencies))
    return frequency if float(LOWEST_FREQUENCY) <= frequency <= float(HIGHEST_FREQUENCY) else None


def link_frequency(writer: Writer, values: Values) -> FrequencyLink:
    """An outcome adds to those that the row follows. A scenario replaces them, and they replace it.

    Chosen likelihoods are cleared, so that the risk follows too.
    """
    writer.settle()
    row, tree = (
        writer.find(kind_of(Row), values.get("row")),
        writer.find(kind_of(EventTree), values.get("tree")),
    )
    wanted = FrequencyLink(tree=tree, outcome=values.get("outcome", ""))
    for old in FrequencyLink.objects.filter(row=row):
        if _excludes(wanted, old):
            writer.delete(old)
    link = writer.create(FrequencyLink, values)
    if link.tree:
        check_outcome(link.tree, link.outcome)
    refuse_loops(writer)
    _links, frequency = followed_frequencies([link.row_id])[link.row]
    if frequency is None:
        message = _("There is no frequency to adopt yet: it is incomplete, or zero.")
        raise Invalid({"outcome" if link.tree else "scenario": message})
    rating: Values = {"frequency": frequency}
    if writer.study.risk_matrix.frequency_limits:
        rating["likelihood"] = None
        if link.row.ratings.get("current", {}).get("likelihoods"):
            rating["likelihoods"] = None
    writer.update(link.row, {"ratings": {"current": rating}})
    return link


def follow(writer: Writer, rows: Any) -> None:
    changed = []
    for row, (_links, frequency) in followed_frequencies(rows).items():
        if frequency != current_frequency(row):
            current = deepcopy(row.ratings.get("current")) or blank_rating()
            current["frequency"] = frequency
            changed.append((row, current))
    assess(writer.study.risk_matrix, [current for _row, current in changed])
    writer.derive(
        (row, {"ratings": {s: r for s, r in (row.ratings | {"current": current}).items() if not is_blank(r)}})
        for row, current in changed
    )


def refuse_loops(writer: Writer) -> None:
    """A loop must pass through a tree that starts from a row."""
    trees = list(EventTree.objects.filter(study=writer.study).exclude(row=None))
    if not trees:
        return
    follows: dict[Any, list[str]] = {f"tree {tree.id}": [f"row {tree.row_id}"] for tree in trees}
    links = FrequencyLink.objects.filter(study=writer.study)
    for row, scenario, tree_id in links.values_list("row", "scenario", "tree"):
        follows.setdefault(f"row {row}", []).append(f"tree {tree_id}" if tree_id else f"scenario {scenario}")
    scenarios = LopaScenario.objects.filter(study=writer.study).exclude(tree=None)
    follows |= {f"scenario {each}": [f"tree {start}"] for each, start in scenarios.values_list("id", "tree")}
    try:
        check_links(follows)
    except InputError as error:
        path: Any = error.params["path"]
        raise Invalid({"link": refusal_text(error, {each: _name(each) for each in path})}) from None


def _name(node: str) -> str:
    kind, number = node.split()
    if kind == "tree":
        return _("event tree “%s”") % EventTree.objects.get(pk=number).name
    if kind == "row":
        return _("row %s") % Row.objects.get(pk=number).number
    return _("LOPA scenario %s") % Row.objects.get(lopa_scenario=int(number)).number
