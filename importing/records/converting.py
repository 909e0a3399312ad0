"""From a study as it was read to the values of its records. No database is needed."""

import secrets
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, compress, count, islice
from math import isfinite
from operator import attrgetter
from typing import Any, NamedTuple, cast

from django.utils.translation import gettext as _

from archive.building.tables import Table, as_records
from hazop.form import HOLDERS, Column
from hazop.methods.layer_types import likely_layer_type
from hazop.methods.matrix import OVERALL, Matrix
from hazop.methods.numbering import Numbering
from hazop.methods.presets import DEFAULT_PRESET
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
    tables: dict[str, Table]
    # By the key of its row.
    lopa: dict[str, read.Lopa] = field(default_factory=dict)

    @cached_property
    def by_kind(self) -> dict[str, list[Values]]:
        """The tables, a record at a time."""
        return as_records(self.tables)


class _Rated(NamedTuple):
    """What a row's ratings give it."""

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
        self._ratings: dict[tuple[Any, ...], Rating] = {}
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

    def convert(self) -> Records:
        study = self._study
        deviations, in_nodes = _children(study.nodes, "deviations", "node")
        causes, in_deviations = _children(deviations, "causes", "deviation")
        rows, in_causes = _children(causes, "rows", "cause")
        tables = {
            "safeguard": _safeguards(study.safeguards),
            "recommendation": _recommendations(study.recommendations),
            "node": _table(study.nodes, "title", "extra", *_NODE_DETAILS)
            | {"position": [*range(1, len(study.nodes) + 1)]},
            "deviation": in_nodes
            | _noted(deviations, "text", "guide_word", "parameter", "no_credible_cause"),
            "cause": in_deviations | _table(causes, "text"),
            "row": in_causes | self._rows(rows),
        }
        # Keys in rising order go into their index much faster than random ones.
        keys = map(f"{secrets.token_hex(4)}%06x".__mod__, count())
        for table in tables.values():
            table["key"] = [*islice(keys, len(next(iter(table.values()))))]
        form = form_of(study, self._method)
        if (numbering := Numbering(**form.get("numbering", {}))) != Numbering():
            tables["node"]["kept_number"] = [node.number for node in study.nodes]
            tables["row"]["kept_number"] = [row.number for row in rows]
            tables["recommendation"]["kept_number"] = [each.label for each in study.recommendations]
            label_records(tables, numbering)
        lopa = {key: row.lopa for key, row in zip(tables["row"]["key"], rows, strict=True) if row.lopa}
        return Records(self._about(form, tables), tables, lopa)

    def _about(self, form: Values, tables: dict[str, Table]) -> Values:
        study = self._study
        own = Study(method=self._method, form=form).current_form().own()
        for column in own:
            if column.on in HOLDERS and column.type != "text":
                _read_typed(tables[column.on]["extra"], column)
        others = {column.id for column in own if (column.on, column.type) != ("row", "text")}
        return {name: getattr(study, name) for name in _STUDY_DETAILS} | {
            "method": self._method,
            "matrix_definition": study.matrix,
            "extra_columns": [name for name in self._extra_columns if name not in others],
            "form": form,
            # The file's own is laid over this, and must not take an FMEA's scale of detection from it.
            "matrix": study.preset or DEFAULT_PRESET,
        }

    def _rows(self, rows: list[read.Row]) -> Table:
        names = ("consequence", "detection", "alarp", "extra", "safeguards", "recommendations")
        table = _noted(rows, *names, "ratings", "same_as")
        # Rows that are rated alike mostly share one object.
        identities = [*map(id, table["ratings"])]
        rated = {
            at: self._rate(each) for at, each in dict(zip(identities, table["ratings"], strict=True)).items()
        }
        assess(self._matrix, list(self._ratings.values()))
        each_rated = [*map(rated.__getitem__, identities)]
        table |= _table(each_rated, "ratings", "unplaced_levels")
        if any(each.extra for each in rated.values()):
            table["extra"] = [own | each.extra for own, each in zip(table["extra"], each_rated, strict=True)]
        if any(referred := table.pop("same_as")):
            places = {id(row): at for at, row in enumerate(rows)}
            table["same_as"] = [*map(places.get, map(id, referred))]
        return table

    def _rate(self, ratings: dict[str, read.Rating]) -> _Rated:
        rated = _Rated({}, {}, {})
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


def _table(sources: Sequence[object], *names: str) -> Table:
    return {name: [*map(attrgetter(name), sources)] for name in names}


def _noted(sources: Sequence[read.Row] | Sequence[read.Deviation], *names: str) -> Table:
    """With the notes too, and the remarks in them."""
    table = _table(sources, *names, "notes", "remarks")
    remarks = table.pop("remarks")
    for at in compress(count(), remarks):
        table["notes"][at] = _with_remarks(table["notes"][at], remarks[at])
    return table


def _children(parents: Sequence[object], name: str, parent: str) -> tuple[list[Any], Table]:
    """Those of all parents, and where each one stands."""
    families = [*map(attrgetter(name), parents)]
    places = [at for at, family in enumerate(families) for _ in family]
    counts = Memo[int, list[int]](lambda size: [*range(1, size + 1)])
    positions = chain.from_iterable(map(counts.__getitem__, map(len, families)))
    return [*chain.from_iterable(families)], {parent: places, "position": [*positions]}


def _with_remarks(notes: str, remarks: tuple[read.Note, ...]) -> str:
    sentences = {
        "comment": _("Comment on “%(column)s”: %(text)s"),
        "struck": _("Struck out in “%(column)s”: %(text)s"),
        "hidden": _("Out of sight in “%(column)s”: %(text)s"),
        "error": _("Not readable in “%(column)s”: %(text)s"),
    }
    return "\n".join(filter(None, (notes, *(sentences[each.kind] % each._asdict() for each in remarks))))[
        :LONGEST_TEXT
    ]


def _read_typed(extras: list[Values], column: Column) -> None:
    """A value that does not fit its column's type stays as text, and the study flags it."""
    values = Memo(_reader_of(column))
    for extra in extras:
        if column.id in extra:
            extra[column.id] = values[extra[column.id]]


def _reader_of(column: Column) -> Callable[[str], Any]:
    def read_typed(text: str) -> Any:
        # Guideword writes a number with a point, whatever the language.
        with suppress(ValueError):
            if column.type == "number" and "_" not in text and isfinite(number := float(text)):
                return int(number) if number.is_integer() and abs(number) < 2**53 else number
        return converted(column, str(text))

    return read_typed


def _safeguards(safeguards: list[read.Safeguard]) -> Table:
    return _table(safeguards, "text", "tag", "pfd", "extra") | {
        "criteria": [
            [name for name in CRITERIA if name not in each.unmet] if each.is_layer else []
            for each in safeguards
        ],
        "layer_type": [*map(_layer_type, safeguards)],
        "equipment": [each.relies_on for each in safeguards],
    }


def _layer_type(safeguard: read.Safeguard) -> str:
    if safeguard.layer_type is None:
        return likely_layer_type(safeguard.text) if safeguard.is_layer else ""
    return safeguard.layer_type


def _recommendations(recommendations: list[read.Recommendation]) -> Table:
    table = _table(recommendations, "text", "owner", "status", "response", "number", "proposed_pfd", "extra")
    return table | {"due": [each.due and each.due.isoformat() for each in recommendations]}
