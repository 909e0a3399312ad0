"""What Guideword's own export adds to an Open-PHA study, for what the format has no field for.

Each entry keeps the fields that it `was` written beside. Once Open-PHA has changed one, it no longer holds.
"""

import json
from typing import Any

from hazop.methods.matrix import OVERALL, Matrix, MatrixDefinition
from hazop.methods.rating import STAGES
from importing.cells.sheet import tidy
from importing.limits import LONGEST_TEXT
from importing.reading.carried import MatrixCheck, carried_matrix
from importing.reading.numbers import read_number
from importing.reading.opha.fields import Record, part_of, records_of, text_of
from importing.reading.references import refer
from importing.reading.study import Factor, Lopa, Rating, Recommendation, Row, Safeguard, Study
from lopa.methods.credit import KINDS

SUPPLEMENT = "Guideword"
_CRITERIA = ("specific", "independent", "dependable", "auditable")


class Supplement:
    def __init__(self, document: Record) -> None:
        self._document, self._data = document, part_of(document, SUPPLEMENT)
        self._entries = part_of(self._data, "records")
        self.method = text_of(self._data, "method")
        self._rows: dict[str, Row] = {}
        self._references: list[tuple[Row, str]] = []

    def matrix(self, check: MatrixCheck) -> tuple[str, MatrixDefinition] | None:
        entry = part_of(self._data, "matrix")
        is_current = _still_holds(entry, part_of(self._document, "Risk_Criteria"))
        return carried_matrix(json.dumps(entry), check) if is_current else None

    def assumptions(self, notes: str) -> str:
        """Less the list of what the export left out."""
        return notes.removesuffix(text_of(self._data, "left_out")).strip()

    def has(self, record: Record) -> bool:
        return text_of(record, "ID") in self._entries

    def goes_on(self, cause: Record) -> bool:
        """Whether it was split from the cause before it, to have a frequency of its own."""
        return self._entry(cause).get("goes_on") is True

    def original_of(self, safeguard: Record) -> str:
        """The ID of the safeguard that this one copies, for the rows in which it earns no credit."""
        return text_of(self._entry(safeguard), "copies")

    def complete_safeguard(self, record: Record, safeguard: Safeguard) -> bool:
        entry = self._entry(record)
        if entry:
            met = entry.get("criteria") if isinstance(entry.get("criteria"), list) else []
            safeguard.is_layer, safeguard.unmet = (
                bool(met),
                tuple(each for each in _CRITERIA if each not in (met or ())),
            )
            safeguard.layer_type = text_of(entry, "layer_type") * (text_of(entry, "layer_type") in KINDS)
            safeguard.tag, safeguard.relies_on = (
                text_of(record, "Ipl_Tag"),
                text_of(entry, "equipment")[:LONGEST_TEXT],
            )
        return bool(entry)

    def complete_recommendation(self, record: Record, recommendation: Recommendation) -> None:
        number = self._entry(record).get("number")
        if self._entries:
            recommendation.number = number if type(number) is int and 0 < number < 10**6 else None

    def complete_row(
        self, cause: Record, consequence: Record, row: Row, matrix: Matrix, indexes: dict[str, int]
    ) -> None:
        """`indexes` has each safeguard's place in the study, by its ID."""
        self._rows[text_of(consequence, "ID")] = row
        entry = self._entry(consequence)
        if not (entry and self._entry(cause)):
            return
        stages = part_of(entry, "ratings")
        row.ratings = {stage: _rating(part_of(stages, stage), matrix) for stage in STAGES if stage in stages}
        if row.notes == text_of(entry, "comment"):
            row.detection, row.notes = text_of(entry, "detection"), text_of(entry, "notes")
            row.extra |= {
                tidy(name): text_of(entry["extra"], name) for name in part_of(entry, "extra") if tidy(name)
            }
        if all(map(self._is_unchanged, records_of(consequence, "Safeguard_IDs"))):
            row.lopa = _lopa(part_of(entry, "lopa"), indexes) if "lopa" in entry else None
        self._references += [(row, text_of(entry, "same_as"))] * ("same_as" in entry)

    def finish(self, study: Study) -> None:
        for row, target in self._references:
            refer(row, self._rows.get(target))
        taken = set()
        for each in study.recommendations:
            each.number = None if each.number in taken else each.number
            taken.add(each.number)

    def _entry(self, record: Record) -> Record:
        entry = part_of(self._entries, text_of(record, "ID"))
        if entry and not _still_holds(entry, record):
            entry["is_changed"] = True
        return {} if entry.get("is_changed") else entry

    def _is_unchanged(self, link: Record) -> bool:
        return not part_of(self._entries, text_of(link, "ID")).get("is_changed")


def _still_holds(entry: Record, record: Record) -> bool:
    was = entry.get("was")
    return isinstance(was, dict) and all(record.get(name) == value for name, value in was.items())


def _number(record: Record, key: str, kind: str) -> float | None:
    value = record.get(key)
    return (
        read_number(f"{value:.17e}", kind).value
        if type(value) in (int, float) and abs(value or 0) < 1e20
        else None
    )


def _rating(stated: Record, matrix: Matrix) -> Rating:
    categories = {OVERALL, *(each["code"] for each in matrix.definition["categories"])}

    def levels(key: str, known: dict[str, int]) -> dict[str, Any]:
        given = part_of(stated, key)
        return {
            name: code for name in given if name in categories and (code := text_of(given, name)) in known
        }

    quantities = part_of(stated, "quantities").items()
    optional = {
        "likelihoods": levels("likelihoods", matrix.likelihood_ranks),
        "quantities": {
            name: each
            for name, each in quantities
            if name in categories and type(each) in (int, float) and 0 < each < 1e30
        },
        "detection": text_of(stated, "detection")
        if text_of(stated, "detection") in matrix.detection_ranks
        else None,
    }
    likelihood = (
        text_of(stated, "likelihood") if text_of(stated, "likelihood") in matrix.likelihood_ranks else None
    )
    severity = levels("severity", matrix.severity_ranks)
    return Rating(likelihood, _number(stated, "frequency", "frequency"), severity, {}, optional)


def _lopa(stated: Record, indexes: dict[str, int]) -> Lopa:
    def factors(key: str) -> list[Factor]:
        return [
            Factor(
                text_of(each, "name"), _number(each, "probability", "probability"), text_of(each, "category")
            )
            for each in records_of(stated, key)
        ]

    cited = {
        key: index
        for key, index in (
            (text_of(each, "ID"), indexes.get(text_of(each, "ID"))) for each in records_of(stated, "layers")
        )
        if index is not None
    }
    overrides = part_of(stated, "justifications")
    return Lopa(
        _number(stated, "initiating_frequency", "frequency"),
        factors("enabling"),
        factors("modifier"),
        [*dict.fromkeys(cited.values())],
        sized=indexes.get(text_of(stated, "sif")),
        overrides={indexes[key]: text_of(overrides, key) for key in overrides if key in indexes},
        cause_tags=text_of(stated, "cause_tags"),
        control_system_is_cause=stated.get("control_system_is_cause") is True,
    )
