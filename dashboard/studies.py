"""The figures of a stored study.

A study's table is read once, kept, and from then on patched from the change log. Saving costs nothing here,
and each server of a site follows the log by itself.
"""

import json
import threading
from collections import OrderedDict, defaultdict
from datetime import datetime
from functools import cache
from typing import Any, NamedTuple

from django.db.models import Func, Q, TextField

from dashboard.methods.figures import Figures
from dashboard.methods.table import Scenario, Table
from hazop.methods.numbering import dotted
from hazop.methods.rating import STAGES
from hazop.models import Change, Deviation, Node, Row, Study
from hazop.study_methods import METHODS

_STUDIES_KEPT = 32
# Beyond this many changes it is as quick to read the study again.
_MOST_CHANGES_FOLLOWED = 2000
_ROWS_UNDER = {"row": "id", "cause": "cause", "deviation": "cause__deviation"}


class _Kept(NamedTuple):
    table: Table
    method: str
    sequence: int
    # When that change was made. A restored or rolled-back log may use the same number for another.
    time: datetime


class _StageText(Func):
    """One stage of a row's ratings, as JSON text. Django's own key look-up is slower on SQLite."""

    template = "(%(expressions)s ->> '%(stage)s')"

    def __init__(self, stage: str) -> None:
        super().__init__("ratings", stage=stage, output_field=TextField())

    def as_sqlite(self, compiler: Any, connection: Any, **more: Any) -> Any:
        return self.as_sql(compiler, connection, template="JSON_EXTRACT(%(expressions)s, '$.%(stage)s')")


_kept: OrderedDict[int, _Kept] = OrderedDict()
_lock = threading.Lock()


def figures_of(study: Study, stage: str | None = None) -> Figures:
    """Of the whole study, by default at a stage that the team has rated. `of_node` narrows them."""
    nodes = (
        Node.objects.filter(study=study).order_by("position").values_list("id", "position", "label", "title")
    )
    names = {node: f"{dotted([position], label)}. {title}" for node, position, label, title in nodes}
    figures = Figures(_table_of(study), names, study.method, stage or "current")
    return figures if stage else figures.at_a_rated_stage()


def parameter_of(method: str, parameter: str, text: str) -> str:
    """What a deviation's rows are counted under: its parameter if the method pairs those, or else itself."""
    return (parameter or text) if METHODS[method].has_guide_words else (text or parameter)


def forget_studies() -> None:
    with _lock:
        _kept.clear()


def _table_of(study: Study) -> Table:
    kept = _kept.get(study.id)
    if kept and (kept.method, kept.table.matrix.definition) != (study.method, study.matrix_definition):
        kept = None
    # Rows are read after the log's position, so a change may be applied twice but is never missed.
    kept = (kept and _followed(study, kept)) or _Kept(
        Table.of(study.risk_matrix, _scenarios(study, None)), study.method, study.sequence, study.changed
    )
    with _lock:
        _kept[study.id] = kept
        _kept.move_to_end(study.id)
        if len(_kept) > _STUDIES_KEPT:
            _kept.popitem(last=False)
    return kept.table


def _followed(study: Study, kept: _Kept) -> _Kept | None:
    since = Change.objects.filter(study=study, sequence__gte=kept.sequence).order_by("sequence")
    log = list(since.values_list("sequence", "edit__time", "kind", "record_id")[:_MOST_CHANGES_FOLLOWED])
    if not log or log[0][:2] != (kept.sequence, kept.time) or len(log) == _MOST_CHANGES_FOLLOWED:
        return None
    touched = defaultdict(set)
    for _sequence, _time, kind, record_id in log[1:]:
        if kind in _ROWS_UNDER:
            touched[kind].add(record_id)
    table = kept.table
    if touched:
        scenarios = {
            each[0]: each
            for kind, ids in touched.items()
            for each in _scenarios(study, Q((f"{_ROWS_UNDER[kind]}__in", ids)))
        }
        table = table.updated(touched["row"], scenarios.values())
    return _Kept(table, kept.method, *log[-1][:2])


def _scenarios(study: Study, among: Q | None) -> list[Scenario]:
    """`among` picks rows by ids from the study's own log. Naming the study too would make SQLite scan it."""
    rows = Row.objects.filter(among or Q(study=study))
    found = list(rows.values_list("id", "cause__deviation", "same_as", *map(_StageText, STAGES)))
    deviations = Deviation.objects.filter(
        Q(pk__in=rows.values("cause__deviation")) if among else Q(study=study)
    )
    places = {
        deviation: (node, parameter_of(study.method, parameter, text))
        for deviation, node, parameter, text in deviations.values_list("id", "node", "parameter", "text")
    }
    # Most ratings are the same as some other, so few have to be parsed.
    read = cache(lambda text: text and json.loads(text))
    return [
        (row, place[0], place[1], read(before), read(current), read(after))
        for row, deviation, refers_to, before, current, after in found
        if not refers_to and (place := places.get(deviation))
    ]
