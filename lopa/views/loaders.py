"""What each page's store starts from."""

from collections.abc import Iterable
from typing import Any

from django.db.models import IntegerField, Q, QuerySet
from django.db.models.functions import Coalesce, NullIf
from django.http import QueryDict
from django.utils.translation import gettext as _

from hazop.extensions import PageData
from hazop.methods.numbering import dotted
from hazop.models import Cause, LayerType, Recommendation, Row, Safeguard, Study
from hazop.services.cleaning import KEY
from hazop.views import registers
from hazop.views.paging import about_page
from lopa.methods.libraries import EXPOSURES
from lopa.models import (
    ConsequenceGroup,
    EventTree,
    FrequencyLink,
    HumanTask,
    LibraryEntry,
    LopaFactor,
    LopaScenario,
)
from lopa.services.libraries import shipped, shipped_words
from lopa.views.paging import page_of_groups, page_of_scenarios, scenario_keys

_LONGEST_NAME = 100
# With more, a page loads only those that its rows cite, and the server suggests the others.
_MOST_SAFEGUARDS = 200
_MOST_ROWS = 200


def _terms() -> dict[str, Any]:
    return {
        "shipped": shipped(),
        "words": {word: _(word) for word in shipped_words() if _(word) != word},
        "layerTypes": LayerType.choices,
        "units": dict(LibraryEntry.Unit.choices),
        "exposures": {unit: _(question) for unit, question in EXPOSURES.items()},
    }


def _listed(rows: QuerySet[Row]) -> list[dict[str, Any]]:
    """In worksheet order, each with the key of its scenario."""
    counters = [
        Coalesce(NullIf(name.replace("position", "serial"), 0), name, output_field=IntegerField())
        for name in Row.WORKSHEET_ORDER
    ]
    fields: tuple[Any, ...] = (
        "id",
        "key",
        "lopa_scenario__key",
        "lopa_scenario__group",
        "cause__text",
        "consequence",
        "label",
        *counters,
    )
    found = rows.order_by(*Row.WORKSHEET_ORDER).values_list(*fields)
    return [
        {"id": row, "key": key, "scenario": scenario, "group": group, "number": dotted(place, label)}
        | {"cause": cause[:_LONGEST_NAME], "text": text[:_LONGEST_NAME]}
        for row, key, scenario, group, cause, text, label, *place in found
    ]


def _in_lopa(study: Study) -> QuerySet[Row]:
    return Row.objects.filter(study=study, lopa_scenario__isnull=False)


def _whole(*models: Any) -> list[QuerySet[Any]]:
    return [model.objects.all() for model in models]


def beside_rows(study: Study, rows: QuerySet[Row]) -> Iterable[QuerySet[Any]]:
    return LopaScenario.objects.filter(row__in=rows), FrequencyLink.objects.filter(row__in=rows)


def load_scenarios(study: Study, query: QueryDict) -> PageData:
    """A page of them, or the one whose key is `scenario`, with its neighbours listed."""
    notes: dict[str, Any] = {"lopa": _terms()}
    if named := KEY.findall(query.get("scenario", "")):
        keys, shown = scenario_keys(study), named[:1]
        at = keys.index(named[0]) if named[0] in keys else 0
        listed = keys[max(at - 1, 0) : at + 2]
    else:
        page = page_of_scenarios(study, query)
        shown = listed = list(page)
        notes["page"] = about_page(page)
    scenarios = LopaScenario.objects.filter(study=study)
    rows = Row.objects.filter(pk__in=list(scenarios.filter(key__in=shown).values_list("row", flat=True)))
    safeguards = Safeguard.objects.all()
    if safeguards.filter(study=study).count() > _MOST_SAFEGUARDS:
        improved = rows.values("recommendations__proposed_for")
        safeguards = safeguards.filter(Q(pk__in=rows.values("safeguards")) | Q(pk__in=improved))
    records = [
        rows,
        *beside_rows(study, rows),
        Cause.objects.filter(pk__in=rows.values("cause")),
        LopaFactor.objects.filter(scenario__row__in=rows),
        Recommendation.objects.filter(pk__in=rows.values("recommendations")),
        safeguards,
        *_whole(HumanTask, EventTree, ConsequenceGroup, LibraryEntry),
    ]
    notes["rows"] = _listed(Row.objects.filter(pk__in=scenarios.filter(key__in=listed).values("row")))
    return PageData(records, notes, selective=True)


def load_groups(study: Study, query: QueryDict) -> PageData:
    """A page of them, with their scenarios listed. The others are offered by `load_rows_in_lopa`."""
    page = page_of_groups(study, query)
    groups = ConsequenceGroup.objects.filter(study=study, key__in=list(page))
    members = Row.objects.filter(lopa_scenario__group__in=groups)
    return PageData([groups], {"rows": _listed(members), "page": about_page(page)})


def load_rows_in_lopa(study: Study, query: QueryDict) -> PageData:
    return PageData([], {"rows": _listed(_in_lopa(study))})


def load_tasks(study: Study, query: QueryDict) -> PageData:
    started = LopaScenario.objects.exclude(task=None)
    rows = _in_lopa(study).filter(lopa_scenario__task__isnull=False)
    return PageData([HumanTask.objects.all(), started], {"rows": _listed(rows)})


def load_trees(study: Study, query: QueryDict) -> PageData:
    """Of many rows it lists those that the trees name. The others are offered by `load_rows`."""
    records = [*_whole(EventTree, HumanTask), FrequencyLink.objects.exclude(tree=None)]
    rows = Row.objects.filter(study=study)
    if has_more := rows[_MOST_ROWS:].exists():
        trees, links = EventTree.objects.filter(study=study), FrequencyLink.objects.filter(study=study)
        named = [
            *trees.values_list("row", flat=True),
            *links.exclude(tree=None).values_list("row", flat=True),
        ]
        rows = Row.objects.filter(pk__in=named)
    return PageData(records, {"rows": _listed(rows), "hasMoreRows": has_more})


def load_rows(study: Study, query: QueryDict) -> PageData:
    return PageData([], {"rows": _listed(Row.objects.filter(study=study))})


def load_libraries(study: Study, query: QueryDict) -> PageData:
    return PageData(_whole(LibraryEntry), {"lopa": _terms()})


def load_safeguards(study: Study, query: QueryDict) -> PageData:
    """hazop's own, and the library that a PFD can be taken from."""
    plain = registers.load_safeguards(study, query)
    return PageData([*plain.records, LibraryEntry.objects.all()], {**plain.notes, "lopa": _terms()})
