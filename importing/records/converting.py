"""From a study as it was read to the values of its records. No database is needed."""

import secrets
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from math import isfinite
from typing import Any, NamedTuple, cast

from django.utils.translation import gettext as _

from archive.building.worksheet import BULK_KINDS
from hazop.form import HOLDERS, Column
from hazop.methods.layer_types import likely_layer_type
from hazop.methods.matrix import OVERALL, Matrix
from hazop.methods.numbering import Numbering
from hazop.methods.rating import STAGES, Rating, assess, blank_rating
from hazop.models import CRITERIA, Study
from hazop.services.cleaning import LONGEST_TEXT
from hazop.services.kinds import Values
from hazop.services.own_columns import converted
from hazop.services.wording import in_language
from hazop.study_methods import DEFAULT_METHOD, METHODS
from hazop.study_methods.rewording import speaking
from importing.cells.sheet import Memo
from importing.names import stage_labels
from importing.reading import study as read
from importing.records.forms import form_of
from importing.records.numbers import label_records

_NODE_DETAILS = ("design_intent", "boundaries", "operating_conditions", "drawings")
_STUDY_DETAILS = ("title", "scope", "site", "team", "assumptions", "moc_reference")


@dataclass
class Records:
    study: Values
    by_kind: dict[str, list[Values]]
    # By the key of its row.
    lopa: dict[str, read.Lopa] = field(default_factory=dict)


class _Rated(NamedTuple):
    """What a row's ratings give it. Rows that share the one share the other."""

    ratings: dict[str, Rating]
    unplaced_levels: Values
    extra: dict[str, str]


def records_of(study: read.Study) -> Records:
    method = study.method if study.method in METHODS else DEFAULT_METHOD.name
    with speaking(method):
        return _Converter(study, method).convert()


class _Converter:
    def __init__(self, study: read.Study, method: str) -> None:
        self._study, self._method, self._matrix = study, method, Matrix(study.matrix)
        # Keys in rising order go into their index much faster than random ones.
        prefix = secrets.token_hex(4)
        self._keys = map(f"{prefix}%06x".__mod__, count())
        self._records = Records({}, {name: [] for name in BULK_KINDS})
        self._ratings: dict[tuple[Any, ...], Rating] = {}
        self._rated: dict[int, _Rated] = {}
        self._has_references = False
        self._extra_columns = dict.fromkeys(study.extra_columns)
        self._categories = {each["code"]: in_language(each["name"]) for each in study.matrix["categories"]}
        as_written = {
            "frequency": _("Frequency as written"),
            "risk": _("Risk as written"),
            "detection": _("Detection as written"),
        }
        self._kept_as = {
            (name, stage): f"{label} ({stage_label.lower()})"
            for name, label in as_written.items()
            for stage, stage_label in stage_labels().items()
        }
        safeguards = [self._add("safeguard", _safeguard(each)) for each in study.safeguards]
        actions = [self._add("recommendation", _recommendation(each)) for each in study.recommendations]
        self._safeguard_key, self._action_key = safeguards.__getitem__, actions.__getitem__

    def convert(self) -> Records:
        study, by_kind = self._study, self._records.by_kind
        for position, node in enumerate(study.nodes, 1):
            key = self._add("node", _fields(node, "title", "extra", *_NODE_DETAILS) | {"position": position})
            for at, deviation in enumerate(node.deviations, 1):
                self._add_deviation(key, at, deviation)
        assess(self._matrix, list(self._ratings.values()))
        form = form_of(study, self._method)
        self._link_and_number(Numbering(**form.get("numbering", {})))
        own = Study(method=self._method, form=form).current_form().own()
        for on in HOLDERS:
            _read_typed(by_kind[on], [column for column in own if column.on == on and column.type != "text"])
        others = {column.id for column in own if (column.on, column.type) != ("row", "text")}
        self._records.study = _fields(study, *_STUDY_DETAILS) | {
            "method": self._method,
            "matrix_definition": study.matrix,
            "extra_columns": [name for name in self._extra_columns if name not in others],
            "form": form,
            **({"matrix": study.preset} if study.preset else {}),
        }
        return self._records

    def _link_and_number(self, numbering: Numbering) -> None:
        study, by_kind = self._study, self._records.by_kind
        if numbering == Numbering() and not self._has_references:
            return
        rows = [*zip(study.rows, by_kind["row"], strict=True)]
        if self._has_references:
            keys = {id(row): values["key"] for row, values in rows}
            for row, values in rows:
                values["same_as"] = keys.get(id(row.same_as))
        if numbering != Numbering():
            for source, values in (*rows, *zip(study.nodes, by_kind["node"], strict=True)):
                values["kept_number"] = source.number  # type: ignore[attr-defined]
            for each, values in zip(study.recommendations, by_kind["recommendation"], strict=True):
                values["kept_number"] = each.label
            label_records(by_kind, numbering)

    def _add(self, kind: str, values: Values) -> str:
        values["key"] = key = next(self._keys)
        self._records.by_kind[kind].append(values)
        return key

    def _add_deviation(self, node: str, position: int, deviation: read.Deviation) -> None:
        values = {
            "node": node,
            "text": deviation.text,
            "guide_word": deviation.guide_word,
            "parameter": deviation.parameter,
            "no_credible_cause": deviation.no_credible_cause,
            "notes": _with_remarks(deviation.notes, deviation.remarks),
            "position": position,
        }
        parent, causes = self._add("deviation", values), self._records.by_kind["cause"]
        for at, cause in enumerate(deviation.causes, 1):
            key = next(self._keys)
            causes.append({"deviation": parent, "text": cause.text, "position": at, "key": key})
            self._add_rows(key, cause.rows)

    def _add_rows(self, cause: str, rows: list[read.Row]) -> None:
        records, safeguard, action = self._records.by_kind["row"], self._safeguard_key, self._action_key
        for position, row in enumerate(rows, 1):
            ratings, unplaced, kept = self._rated.get(id(row.ratings)) or self._rate(row.ratings)
            values = {
                "cause": cause,
                "consequence": row.consequence,
                "detection": row.detection,
                "notes": _with_remarks(row.notes, row.remarks) if row.remarks else row.notes,
                "alarp": row.alarp,
                "ratings": ratings,
                "unplaced_levels": unplaced,
                "extra": row.extra | kept if kept else row.extra,
                "safeguards": row.safeguards and [*map(safeguard, row.safeguards)],
                "recommendations": row.recommendations and [*map(action, row.recommendations)],
                "position": position,
                "key": (key := next(self._keys)),
            }
            records.append(values)
            if row.same_as:
                self._has_references = True
            if row.lopa:
                self._records.lopa[key] = row.lopa

    def _rate(self, ratings: dict[str, read.Rating]) -> _Rated:
        rated = self._rated[id(ratings)] = _Rated({}, {}, {})
        for stage in STAGES if len(ratings) > 1 else ratings:
            if rating := ratings.get(stage):
                severity = self._keep_unmatched(rated, stage, rating) if rating.unmatched else rating.severity
                if rating.likelihood or rating.frequency or severity or any((rating.optional or {}).values()):
                    rated.ratings[stage] = self._rating(rating, severity)
        return rated

    def _rating(self, rating: read.Rating, severity: dict[str, str]) -> Rating:
        """Equal ratings are one object, which is assessed once."""
        optional = rating.optional
        if optional and rating.severity and not severity:
            optional = {name: value for name, value in optional.items() if name != "quantities"}
        inputs = (
            rating.likelihood,
            rating.frequency,
            repr(optional) if optional else None,
            *severity.items(),
        )
        known = self._ratings.get(inputs)
        if known is None:
            given = {"likelihood": rating.likelihood, "frequency": rating.frequency, "severity": severity}
            known = self._ratings[inputs] = cast(Rating, {**blank_rating(), **given, **(optional or {})})
        return known

    def _keep_unmatched(self, kept: _Rated, stage: str, rating: read.Rating) -> dict[str, str]:
        """Keeps as text what could not be read, and returns the severities that may be rated."""
        texts, severities = {}, {}
        for name, text in rating.unmatched.items():
            if name == "likelihood":
                texts[name] = text
            elif name.startswith("severity:"):
                severities[name.removeprefix("severity:")] = text
            else:
                column = self._kept_as[name, stage]
                self._extra_columns[column] = None
                kept.extra[column] = text
        rated = rating.severity
        # The worst category governs, and an unknown level may be the worst. Only a 0 surely is not.
        if set(severities.values()) - {"0"}:
            rated, severities = {}, rated | severities
        if severities:
            texts["severity"] = "; ".join(
                text if category == OVERALL else f"{self._categories[category]}: {text}"
                for category, text in severities.items()
            )
        if texts:
            kept.unplaced_levels[stage] = texts
        return rated


def _fields(source: object, *names: str) -> Values:
    return {name: getattr(source, name) for name in names}


def _with_remarks(notes: str, remarks: tuple[read.Note, ...]) -> str:
    if not remarks:
        return notes
    sentences = {
        "comment": _("Comment on “%(column)s”: %(text)s"),
        "struck": _("Struck out in “%(column)s”: %(text)s"),
        "hidden": _("Out of sight in “%(column)s”: %(text)s"),
        "error": _("Not readable in “%(column)s”: %(text)s"),
    }
    return "\n".join(filter(None, (notes, *(sentences[each.kind] % each._asdict() for each in remarks))))[
        :LONGEST_TEXT
    ]


def _read_typed(records: list[Values], columns: list[Column]) -> None:
    """A value that does not fit its column's type stays as text, and the study flags it."""
    for column in columns:
        values = Memo(_reader_of(column))
        for extra in (record["extra"] for record in records if column.id in record["extra"]):
            extra[column.id] = values[extra[column.id]]


def _reader_of(column: Column) -> Callable[[str], Any]:
    def read_typed(text: str) -> Any:
        # Guideword writes a number with a point, whatever the language.
        with suppress(ValueError):
            if column.type == "number" and "_" not in text and isfinite(number := float(text)):
                return int(number) if number.is_integer() and abs(number) < 2**53 else number
        return converted(column, str(text))

    return read_typed


def _safeguard(safeguard: read.Safeguard) -> Values:
    layer_type = safeguard.layer_type
    if layer_type is None:
        layer_type = likely_layer_type(safeguard.text) if safeguard.is_layer else ""
    return {
        "text": safeguard.text,
        "tag": safeguard.tag,
        "pfd": safeguard.pfd,
        "extra": safeguard.extra,
        "criteria": [each for each in CRITERIA if each not in safeguard.unmet] if safeguard.is_layer else [],
        "layer_type": layer_type,
        "equipment": safeguard.relies_on,
    }


def _recommendation(recommendation: read.Recommendation) -> Values:
    due = recommendation.due and recommendation.due.isoformat()
    return _fields(
        recommendation, "text", "owner", "status", "response", "number", "proposed_pfd", "extra"
    ) | {"due": due}
