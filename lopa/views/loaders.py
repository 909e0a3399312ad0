"""What each page's store starts from."""

from collections.abc import Iterable
from typing import Any

from django.db.models import IntegerField, QuerySet
from django.db.models.functions import Coalesce, NullIf
from django.http import QueryDict
from django.utils.translation import gettext as _

from hazop.extensions import PageData
from hazop.methods.numbering import dotted
from hazop.models import Cause, LayerType, Recommendation, Row, Safeguard, Study
from hazop.services.cleaning import KEY
from hazop.views import registers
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

_LONGEST_NAME = 100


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
    fields = ("id", "key", "lopa_scenario__key", "cause__text", "consequence", "label", *counters)
    found = rows.order_by(*Row.WORKSHEET_ORDER).values_list(*fields)
    return [
        {"id": row, "key": key, "scenario": scenario, "number": dotted(place, label)}
        | {"cause": cause[:_LONGEST_NAME], "text": text[:_LONGEST_NAME]}
        for row, key, scenario, cause, text, label, *place in found
    ]


def _in_lopa(study: Study) -> QuerySet[Row]:
    return Row.objects.filter(study=study, lopa_scenario__isnull=False)


def _whole(*models: Any) -> list[QuerySet[Any]]:
    return [model.objects.all() for model in models]


def beside_rows(study: Study, rows: QuerySet[Row]) -> Iterable[QuerySet[Any]]:
    return LopaScenario.objects.filter(row__in=rows), FrequencyLink.objects.filter(row__in=rows)


def load_scenarios(study: Study, query: QueryDict) -> PageData:
    """All of them, or the one whose key is `scenario`."""
    rows = _in_lopa(study)
    if keys := KEY.findall(query.get("scenario", "")):
        rows = rows.filter(lopa_scenario__key=keys[0])
    records = [
        rows,
        *beside_rows(study, rows),
        Cause.objects.filter(pk__in=rows.values("cause")),
        LopaFactor.objects.filter(scenario__row__in=rows),
        Recommendation.objects.filter(pk__in=rows.values("recommendations")),
        *_whole(Safeguard, HumanTask, EventTree, ConsequenceGroup, LibraryEntry),
    ]
    return PageData(records, {"rows": _listed(_in_lopa(study)), "lopa": _terms()})


def load_groups(study: Study, query: QueryDict) -> PageData:
    return PageData(_whole(ConsequenceGroup, LopaScenario), {"rows": _listed(_in_lopa(study))})


def load_tasks(study: Study, query: QueryDict) -> PageData:
    started = LopaScenario.objects.exclude(task=None)
    return PageData([HumanTask.objects.all(), started], {"rows": _listed(_in_lopa(study))})


def load_trees(study: Study, query: QueryDict) -> PageData:
    records = [*_whole(EventTree, HumanTask), FrequencyLink.objects.exclude(tree=None)]
    return PageData(records, {"rows": _listed(Row.objects.filter(study=study))})


def load_libraries(study: Study, query: QueryDict) -> PageData:
    return PageData(_whole(LibraryEntry), {"lopa": _terms()})


def load_safeguards(study: Study, query: QueryDict) -> PageData:
    """hazop's own, and the library that a PFD can be taken from."""
    plain = registers.load_safeguards(study, query)
    return PageData([*plain.records, LibraryEntry.objects.all()], {**plain.notes, "lopa": _terms()})
