"""Keeps results in step. A new result is itself a change, so the writer's next pass carries it further."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from hazop.methods.memory import collector_paused
from hazop.models import Change, Row, StudyRecord
from hazop.services.bulk import Prepared, batches
from hazop.services.errors import Invalid
from hazop.services.kinds import kind_of
from hazop.services.writer import Writer
from lopa.methods.verdict import TWIN
from lopa.models import ConsequenceGroup, EventTree, FrequencyLink, HumanTask, LopaScenario
from lopa.services.cases import current_event, load_cases
from lopa.services.dependencies import Stale, stale_after
from lopa.services.groups import add_up
from lopa.services.judging import Judged, with_sharers
from lopa.services.links import follow, followed_frequencies, refuse_loops
from lopa.services.refusals import no_lopa_of_its_own
from lopa.services.tasks import task_result
from lopa.services.trees import current_frequency, tree_result
from lopa.services.waiting import forget_overwritten

S = TypeVar("S", bound=StudyRecord)

# With more ids than this, it is quicker to take every record of the study.
_MOST_IDS = 5_000
_MOST_LINKED = 300


def recalculate(writer: Writer, changes: Sequence[Change]) -> None:
    stale = stale_after(changes, writer.study.tag_pattern)
    forget_overwritten(writer, changes)
    if writer.reverses:
        _restore_grounds(writer, changes)
    if stale.recited and not stale.scenarios:
        stale.chains |= _any_linked(stale.recited)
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
    return bool(_LINKED.rows(*rows) if len(rows) == 1 else _linked(row__in=rows))


def _linked(**rows: Any) -> QuerySet[Any]:
    links, trees = (
        model.objects.filter(**rows).order_by().values_list("row") for model in (FrequencyLink, EventTree)
    )
    return links.union(trees, all=True)


_LINKED = Prepared(lambda row: _linked(row=row), 1)


def _refresh(writer: Writer, stale: Stale) -> None:
    def chosen(model: type[S], lookups: Mapping[str, set[int]]) -> QuerySet[S]:
        records = model._default_manager.all()
        if stale.everything or sum(map(len, lookups.values())) > _MOST_IDS:
            return records.filter(study=writer.study)
        found = [records.filter(**{f"{name}__in": ids}).values("id") for name, ids in lookups.items()]
        return records.filter(Q.create([Q(pk__in=each) for each in found], Q.OR))

    if stale.referring and LopaScenario.objects.filter(row__in=stale.referring).exists():
        raise Invalid({"same_as": f"{no_lopa_of_its_own()} {_('Take this row out of LOPA first.')}"})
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
    if stale.everything or stale.scenarios or stale.chains:
        scenarios = chosen(LopaScenario, stale.scenarios)
        # Few start from a row through a tree, and nearly anything upstream bears on them.
        chained = Q(tree__in=EventTree.objects.filter(study=writer.study, row__isnull=False).values("id"))
        either = (
            Q(pk__in=scenarios.values("id")) | chained if stale.scenarios or stale.everything else chained
        )
        if stale.resized:
            # Those that had a twin may have lost it.
            doubted = Q(result__reason=TWIN) | Q(result__proposed__reason=TWIN)
            either |= Q(pk__in=LopaScenario.objects.filter(doubted, study=writer.study).values("id"))
        _evaluate(writer, with_sharers(writer.study, LopaScenario.objects.filter(either)))
    if stale.everything or stale.links:
        # A study has few links, so past a few hundred ids it is quicker to follow them all.
        many = sum(map(len, stale.links.values())) > _MOST_LINKED
        links = (
            FrequencyLink.objects.filter(study=writer.study) if many else chosen(FrequencyLink, stale.links)
        )
        follow(writer, links.values("row"))
    if stale.everything or stale.groups:
        add_up(writer, chosen(ConsequenceGroup, stale.groups))


# As a decorator, it resumes only when all that the function made has been freed.
@collector_paused()
def _evaluate(writer: Writer, scenarios: QuerySet[LopaScenario]) -> None:
    cases = load_cases(writer.study, scenarios)
    judged = Judged(writer.study, cases)
    writer.derive(
        (case.record, {"initiating_event": current_event(case.record), "justified": judged.grounds(at)})
        for at, case in enumerate(cases)
        if case.record.initiating_event or case.record.justifications or case.record.justified
    )
    writer.derive(
        (case.record, {"result": each}) for case, each in zip(cases, judged.summaries(), strict=True)
    )


def _restore_grounds(writer: Writer, changes: Sequence[Change]) -> None:
    """A justification that an undo brings back rests on what it did before, not on the layer as it is now."""
    for change in changes:
        if change.kind == "lopa_scenario" and change.action == "update" and "justifications" in change.after:
            record = LopaScenario.objects.filter(pk=change.record_id).first()
            if record is None:
                continue
            log = Change.objects.filter(kind=change.kind, record_id=record.id, before__has_key="justified")
            past = [each.before["justified"] for each in log.order_by("sequence")]
            grounds = {
                key: kept
                for each in (*past, record.justified)
                for key, kept in each.items()
                if kept.get("text") == record.justifications.get(key)
            }
            writer.derive([(record, {"justified": grounds})])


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
        for row, (links, frequency) in followed_frequencies(rows).items():
            if current_frequency(row) != frequency and not any(each.id in just_made for each in links):
                for link in links:
                    writer.delete(link)
