"""A row's current frequency, following its scenario or an outcome of an event tree."""

from collections.abc import Collection, Iterable
from copy import deepcopy
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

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
from lopa.services.refusals import refusal_text
from lopa.services.trees import check_outcome, current_frequency, outcome_frequency


class FrequencyLinkKind(Kind[FrequencyLink]):
    name = "frequency_link"
    model = FrequencyLink
    inputs = ("row", "scenario", "tree", "outcome")
    parent = "row"

    def clean(self, writer: Writer, record: FrequencyLink, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "row" and value.id != record.row_id:
            if record.row_id:
                raise ValidationError(_("This cannot move to another row."))
            if self.objects.filter(row=value).exists():
                raise ValidationError(_("This row's frequency is already linked."))
        return value

    def prepare(self, writer: Writer, record: FrequencyLink, changed: Collection[str]) -> None:
        keep_the_newest(self, record, changed, ("scenario", "tree"))
        if record.scenario:
            record.outcome = ""
            if record.scenario.row_id != record.row_id:
                raise Invalid({"scenario": _("A row can follow only its own scenario.")})
        elif record.tree is None or not record.outcome:
            raise Invalid({"outcome": _("Give a scenario, or a tree and one of its outcomes.")})


def adoptable_frequency(result: Values) -> float | None:
    """That of the worst cell, so that the row's risk is never below that of any of its categories."""
    frequency: float | None = (result.get("placement") or {}).get(
        "frequency", result.get("mitigated_frequency")
    )
    return frequency


def linked_frequency(link: FrequencyLink) -> float | None:
    """None for 0, too: a row cannot hold it."""
    if link.tree:
        frequency = outcome_frequency(link.tree, link.outcome)
    else:
        frequency = adoptable_frequency(link.scenario.result) if link.scenario else None
    held = frequency is not None and float(LOWEST_FREQUENCY) <= frequency <= float(HIGHEST_FREQUENCY)
    return frequency if held else None


def link_frequency(writer: Writer, values: Values) -> FrequencyLink:
    """Replaces any link that the row has. A chosen likelihood is cleared, so that the risk follows too."""
    writer.settle()
    row = writer.find(kind_of(Row), values.get("row"))
    for old in FrequencyLink.objects.filter(row=row):
        writer.delete(old)
    link = writer.create(FrequencyLink, values)
    if link.tree:
        check_outcome(link.tree, link.outcome)
    refuse_loops(writer)
    frequency = linked_frequency(link)
    if frequency is None:
        message = _("There is no frequency to adopt yet: it is incomplete, or zero.")
        raise Invalid({"outcome" if link.tree else "scenario": message})
    rating: Values = {"frequency": frequency}
    if writer.study.risk_matrix.frequency_limits:
        rating["likelihood"] = None
    writer.update(link.row, {"ratings": {"current": rating}})
    return link


def follow(writer: Writer, links: Iterable[FrequencyLink]) -> None:
    changed = []
    for link in links:
        frequency = linked_frequency(link)
        if frequency != current_frequency(link.row):
            current = deepcopy(link.row.ratings.get("current")) or blank_rating()
            current["frequency"] = frequency
            changed.append((link.row, current))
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
        follows[f"row {row}"] = [f"tree {tree_id}" if tree_id else f"scenario {scenario}"]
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
