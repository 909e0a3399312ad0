"""FURIA on a row: its inputs, and the result that follows them."""

from collections.abc import Collection, Sequence
from dataclasses import asdict
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from fuzzyrisk import furia
from fuzzyrisk.furia.schema import MODULES
from hazop.methods.patches import value_at
from hazop.methods.quantities import exact
from hazop.models import Change, Row, Study
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind, Values
from hazop.services.writer import Writer
from screening.models import Screening
from screening.services.furia_models import model_of
from screening.services.substances import PROPERTIES, check_physical, mend_solutions
from screening.units import read_measure

_ROW_FREQUENCY = ("ratings", "current", "frequency")
_OWN_NUMBERS = ("frequency", "distance_m", "inventory_t", "process_temperature_c")
# Beyond this many changed records it is as quick to screen the whole study.
_MOST_PICKED = 500


class ScreeningKind(Kind[Screening]):
    name = "screening"
    model = Screening
    inputs = ("row", "accident", "substance", *_OWN_NUMBERS)
    results = ("result",)
    parent = "row"

    def clean(self, writer: Writer, record: Screening, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, read_measure(name, value))
        check_physical(name, value)
        return value

    def prepare(self, writer: Writer, record: Screening, changed: Collection[str]) -> None:
        if "row" in changed and Screening.objects.filter(row=record.row_id).exclude(pk=record.id).exists():
            raise Invalid({"row": _("This row already has a FURIA screening.")})
        if "row" in changed and record.row.same_as_id and not (writer.imports or writer.reverses):
            raise Invalid({"row": _("This row only refers to another. Screen that one.")})


def fields_needed(accident: str) -> list[str]:
    """What the team gives for an accident. The vaporisation index comes from two temperatures."""
    needed = list(furia.inputs_needed(accident))
    if "vaporisation_index" in needed:
        needed.remove("vaporisation_index")
        needed += ["boiling_point_c", "process_temperature_c"]
    return needed


def outcome(model: furia.Furia, accident: str, inputs: Values) -> Values:
    """The engine's answer as JSON with no words in it. `screening.services.wording` words it."""
    screened = model.screen(accident, inputs)
    result: Values = {
        name: list(value) if isinstance(value, tuple) else value for name, value in asdict(screened).items()
    }
    result["cautions"] = []
    if screened.band == "minor" and "distance_m" in furia.inputs_needed(accident):
        nearest = model.definition["variables"]["distance"]["terms"][0]["peak"]
        result["cautions"] += ["population_close"] if inputs["distance_m"] <= nearest else []
    if screened.band and {flag.module for flag in model.flags} & {accident, MODULES[accident].inner}:
        result["cautions"].append("not_monotonic")
    return result


def _result(model: furia.Furia, screening: Screening, study: Study) -> Values:
    substance = screening.substance
    known = {name: getattr(screening, name) for name in _OWN_NUMBERS}
    known |= {name: getattr(substance, name, None) for name in PROPERTIES}
    # Where the method does not screen, rows are not followed, so saving one costs nothing here.
    from_row = known["frequency"] is None and study.study_method.screens
    if from_row:
        known["frequency"] = value_at(screening.row.ratings, _ROW_FREQUENCY[1:])
    needed = fields_needed(screening.accident)
    inputs = {name: known[name] for name in needed if known[name] is not None}
    if {"boiling_point_c", "process_temperature_c"} <= set(inputs):
        index = exact(inputs["boiling_point_c"]) - exact(inputs["process_temperature_c"])
        inputs["vaporisation_index"] = float(index)
    missing = (
        "substance" if name in PROPERTIES and not substance else name for name in needed if name not in inputs
    )
    result = outcome(model, screening.accident, {name: inputs.get(name) for name in furia.INPUTS})
    if substance and any(name in PROPERTIES and name not in inputs for name in needed):
        reasons = {"renamed": substance.set_aside, "solution": furia.names_a_solution(substance.name)}
        result["cautions"] += [code for code, holds in reasons.items() if holds]
    return result | {
        "missing": list(dict.fromkeys(missing)),
        "inputs": inputs,
        "frequency_from_row": from_row and "frequency" in inputs,
    }


def screen_again(writer: Writer, changes: Sequence[Change]) -> None:
    if (affected := _affected(writer.study, changes)) is not None:
        _screen(writer, affected)


def recalculate_study(writer: Writer) -> None:
    """Works every screening out again, once its substances are right."""
    mend_solutions(writer)
    _screen(writer, Q())


def _screen(writer: Writer, affected: Q) -> None:
    screenings = list(
        Screening.objects.filter(affected, study=writer.study).select_related("row", "substance")
    )
    if screenings:
        model = model_of(writer.study)
        writer.derive((each, {"result": _result(model, each, writer.study)}) for each in screenings)


def _affected(study: Study, changes: Sequence[Change]) -> Q | None:
    """None, without a query, when nothing that FURIA reads has changed."""
    picked: dict[str, set[int]] = {"id": set(), "substance": set(), "row": set()}
    for change in changes:
        updates = change.action == Change.Action.UPDATE
        if change.kind == "furia_model" or (change.kind == "study" and updates and change.touches("method")):
            return Q()
        if change.kind == "screening" and change.after and change.touches(*ScreeningKind.inputs):
            picked["id"].add(change.record_id)
        elif change.kind == "substance" and updates and change.touches("name", "set_aside", *PROPERTIES):
            picked["substance"].add(change.record_id)
        elif change.kind == "row" and updates and _moves_frequency(study, change):
            picked["row"].add(change.record_id)
    count = sum(map(len, picked.values()))
    if count > _MOST_PICKED:
        return Q()
    if not count:
        return None
    return Q(id__in=picked["id"]) | Q(substance__in=picked["substance"]) | Q(row__in=picked["row"])


def _moves_frequency(study: Study, change: Change) -> bool:
    old, new = (value_at(side, _ROW_FREQUENCY) for side in (change.before, change.after))
    return study.study_method.screens and old != new


def ranked(screenings: QuerySet[Screening]) -> list[Screening]:
    """The highest risk first. Incomplete ones lead the list, because any of them may be the worst."""
    in_order = (
        screenings.filter(row__same_as=None)
        .select_related("row__cause__deviation__node", "substance")
        .order_by(*(f"row__{name}" for name in Row.WORKSHEET_ORDER))
    )
    return sorted(
        in_order, key=lambda each: (each.result.get("risk") is not None, -(each.result.get("risk") or 0))
    )
