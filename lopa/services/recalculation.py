"""Keeps results in step. A new result is itself a change, so the writer's next pass carries it further."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from django.db.models import Q, QuerySet

from hazop.methods.memory import collector_paused
from hazop.models import Change, Row, StudyRecord
from hazop.services.bulk import batches
from hazop.services.kinds import kind_of
from hazop.services.writer import Writer
from lopa.models import ConsequenceGroup, EventTree, FrequencyLink, HumanTask, LopaScenario
from lopa.services.cases import current_event, load_cases, scenario_result
from lopa.services.dependencies import Stale, stale_after
from lopa.services.groups import add_up
from lopa.services.links import follow, linked_frequency, refuse_loops
from lopa.services.tasks import task_result
from lopa.services.trees import current_frequency, tree_result

S = TypeVar("S", bound=StudyRecord)

# With more ids than this, it is quicker to take every record of the study.
_MOST_IDS = 5_000


def recalculate(writer: Writer, changes: Sequence[Change]) -> None:
    stale = stale_after(changes)
    if stale.trees.keys() == {"row"} and not _any_linked(stale.trees["row"]):
        stale.trees.clear()
        stale.typed_over.clear()
    _refresh(writer, stale)


def recalculate_study(writer: Writer) -> None:
    """For records that were inserted in bulk with no entry in the log. Call `writer.settle` after it."""
    _refresh(writer, Stale(everything=True))


def _any_linked(rows: set[int]) -> bool:
    """Most frequencies are typed on rows that have no link and start no tree. One narrow query tells."""
    if len(rows) > _MOST_IDS:
        return True
    links, trees = (
        model.objects.filter(row__in=rows).order_by().values_list("row")
        for model in (FrequencyLink, EventTree)
    )
    return bool(links.union(trees, all=True))


def _refresh(writer: Writer, stale: Stale) -> None:
    def chosen(model: type[S], lookups: Mapping[str, set[int]]) -> QuerySet[S]:
        records = model._default_manager.all()
        if stale.everything or sum(map(len, lookups.values())) > _MOST_IDS:
            return records.filter(study=writer.study)
        found = [records.filter(**{f"{name}__in": ids}).values("id") for name, ids in lookups.items()]
        return records.filter(Q.create([Q(pk__in=each) for each in found], Q.OR))

    if stale.relinked or stale.everything:
        refuse_loops(writer)
    if stale.dropped:
        _withdraw_layers(writer, stale.dropped)
    if stale.claimed:
        _cite_on_rows(writer, stale)
    if stale.typed_over:
        _unlink(writer, stale)
    if stale.everything or stale.tasks:
        writer.derive((task, {"result": task_result(task)}) for task in chosen(HumanTask, stale.tasks))
    if stale.everything or stale.trees:
        trees = chosen(EventTree, stale.trees).select_related("task", "row")
        writer.derive((tree, {"result": tree_result(tree)}) for tree in trees)
    if stale.everything or stale.scenarios:
        _evaluate(writer, chosen(LopaScenario, stale.scenarios))
    if stale.everything or stale.links:
        follow(writer, chosen(FrequencyLink, stale.links).select_related("row", "scenario", "tree"))
    if stale.everything or stale.groups:
        add_up(writer, chosen(ConsequenceGroup, stale.groups))


def _evaluate(writer: Writer, scenarios: QuerySet[LopaScenario]) -> None:
    matrix = writer.study.risk_matrix
    with collector_paused():
        cases = load_cases(writer.study, scenarios)
        writer.derive((case.record, {"initiating_event": current_event(case.record)}) for case in cases)
        writer.derive((case.record, {"result": scenario_result(matrix, case)}) for case in cases)


def _withdraw_layers(writer: Writer, dropped: Mapping[int, set[int]]) -> None:
    """A safeguard that leaves the row earns no more credit in its scenario."""
    for rows in batches(list(dropped)):
        scenarios = list(LopaScenario.objects.filter(row__in=rows))
        layers = kind_of(LopaScenario).linked_ids("layers", [each.id for each in scenarios])
        for scenario in scenarios:
            gone = dropped[scenario.row_id]
            values: dict[str, Any] = {"sif": None} if scenario.sif_id in gone else {}
            if gone.intersection(layers[scenario.id]):
                values["layers"] = [each for each in layers[scenario.id] if each not in gone]
            if values:
                writer.update(scenario, values)


def _cite_on_rows(writer: Writer, stale: Stale) -> None:
    """A scenario's layers and its function are safeguards of its row."""
    cited = kind_of(Row).linked_ids("safeguards", list(stale.claimed))
    for row_id, claimed in stale.claimed.items():
        known = {*cited[row_id], *stale.dropped.get(row_id, ())}
        absent = [each for each in claimed if each not in known]
        if absent and (row := writer.find(kind_of(Row), row_id)):
            writer.update(row, {"safeguards": [*cited[row_id], *absent]})


def _unlink(writer: Writer, stale: Stale) -> None:
    """Typing over a linked frequency ends the link, as typing over a formula does."""
    just_made = stale.links.get("id", ())
    for rows in batches(list(stale.typed_over)):
        for link in FrequencyLink.objects.filter(row__in=rows).select_related("row", "scenario", "tree"):
            if link.id not in just_made and current_frequency(link.row) != linked_frequency(link):
                writer.delete(link)
