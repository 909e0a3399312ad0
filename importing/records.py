"""From a study as it was read to the records that are stored."""

import secrets
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from django.utils.translation import gettext as _

from archive.building.worksheet import BULK_KINDS
from hazop.methods.layer_types import likely_layer_type
from hazop.methods.matrix import OVERALL, Matrix
from hazop.methods.rating import STAGES, Rating, assess, blank_rating
from hazop.models import CRITERIA
from hazop.services.kinds import Values
from hazop.services.wording import in_language
from importing.reading import study as read
from importing.wording import stage_labels


@dataclass
class Records:
    study: Values
    by_kind: dict[str, list[Values]]
    # By the key of its row.
    lopa: dict[str, read.Lopa] = field(default_factory=dict)


def records_of(study: read.Study) -> Records:
    return _Converter(study).convert()


class _Converter:
    def __init__(self, study: read.Study) -> None:
        self._study, self._matrix = study, Matrix(study.matrix)
        # Keys in rising order go into their index much faster than random ones.
        prefix = secrets.token_hex(4)
        self._keys = (f"{prefix}{number:06x}" for number in count())
        self._records = Records({}, {name: [] for name in BULK_KINDS})
        self._ratings: dict[tuple[Any, ...], Rating] = {}
        self._extra_columns = dict.fromkeys(study.extra_columns)
        self._categories = {each["code"]: in_language(each["name"]) for each in study.matrix["categories"]}
        self._kept_as = {
            (name, stage): f"{label} ({stage_label.lower()})"
            for name, label in (("frequency", _("Frequency as written")), ("risk", _("Risk as written")))
            for stage, stage_label in stage_labels().items()
        }
        self._safeguards = [self._add("safeguard", _safeguard(each)) for each in study.safeguards]
        self._actions = [self._add("recommendation", _recommendation(each)) for each in study.recommendations]

    def convert(self) -> Records:
        study = self._study
        for node in study.nodes:
            key = self._add("node", _fields(node, "title", *_NODE_DETAILS))
            for deviation in node.deviations:
                self._add_deviation(key, deviation)
        assess(self._matrix, list(self._ratings.values()))
        self._records.study = _fields(study, "title", "method", "scope", "site", "team", "assumptions") | {
            "matrix_definition": study.matrix,
            "extra_columns": list(self._extra_columns),
            **({"matrix": study.preset} if study.preset else {}),
        }
        return self._records

    def _add(self, kind: str, values: Values) -> str:
        values["key"] = key = next(self._keys)
        self._records.by_kind[kind].append(values)
        return key

    def _add_deviation(self, node: str, deviation: read.Deviation) -> None:
        values = _fields(deviation, "text", "guide_word", "parameter", "no_credible_cause", "notes")
        parent = self._add("deviation", {"node": node} | values)
        for cause in deviation.causes:
            key = self._add("cause", {"deviation": parent, "text": cause.text})
            for row in cause.rows:
                self._add_row(key, row)

    def _add_row(self, cause: str, row: read.Row) -> None:
        values: Values = {
            "cause": cause,
            "consequence": row.consequence,
            "detection": row.detection,
            "notes": row.notes,
            "alarp": row.alarp,
            "ratings": {},
            "unplaced_levels": {},
            "extra": row.extra,
            "safeguards": [self._safeguards[index] for index in row.safeguards],
            "recommendations": [self._actions[index] for index in row.recommendations],
        }
        for stage in STAGES:
            if rating := row.ratings.get(stage):
                severity = (
                    self._keep_unmatched(values, stage, rating) if rating.unmatched else rating.severity
                )
                if rating.likelihood or rating.frequency or severity:
                    values["ratings"][stage] = self._rating(rating, severity)
        key = self._add("row", values)
        if row.lopa:
            self._records.lopa[key] = row.lopa

    def _rating(self, rating: read.Rating, severity: dict[str, str]) -> Rating:
        """Equal ratings are one object, which is assessed once."""
        inputs = (rating.likelihood, rating.frequency, *severity.items())
        known = self._ratings.get(inputs)
        if known is None:
            known = self._ratings[inputs] = blank_rating()
            known["likelihood"], known["frequency"], known["severity"] = (
                rating.likelihood,
                rating.frequency,
                severity,
            )
        return known

    def _keep_unmatched(self, values: Values, stage: str, rating: read.Rating) -> dict[str, str]:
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
                values["extra"] = values["extra"] | {column: text}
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
            values["unplaced_levels"][stage] = texts
        return rated


_NODE_DETAILS = ("design_intent", "boundaries", "operating_conditions", "drawings")


def _fields(source: object, *names: str) -> Values:
    return {name: getattr(source, name) for name in names}


def _safeguard(safeguard: read.Safeguard) -> Values:
    layer_type = safeguard.layer_type
    if layer_type is None:
        layer_type = likely_layer_type(safeguard.text) if safeguard.is_layer else ""
    return _fields(safeguard, "text", "tag", "pfd") | {
        "criteria": list(CRITERIA) if safeguard.is_layer else [],
        "layer_type": layer_type,
        "equipment": safeguard.relies_on,
    }


def _recommendation(recommendation: read.Recommendation) -> Values:
    due = recommendation.due and recommendation.due.isoformat()
    return _fields(recommendation, "text", "owner", "status", "response", "number") | {"due": due}
