"""Open-PHA's risk criteria, which have a severity scale for each category, as one matrix."""

import re
from dataclasses import dataclass
from itertools import pairwise
from unicodedata import normalize

from hazop.methods.matrix import OVERALL, TOLERABILITIES, Likelihood, MatrixDefinition, RiskClass, Severity
from hazop.methods.presets import DEFAULT_PRESET, PRESETS
from hazop.methods.text import fold
from importing.problems import Warnings
from importing.reading.numbers import read_number
from importing.reading.opha.fields import CATEGORIES, Record, by_id, records_of, text_of

_SIZES = range(2, 11)
_LONGEST_CODE, _LONGEST_NAME, _LONGEST_DESCRIPTION = 30, 100, 2000
_COLOURS = {
    "maroon": "#800000",
    "red": "#ff0000",
    "orange": "#ffa500",
    "yellow": "#ffff00",
    "lime": "#00ff00",
    "green": "#008000",
    "cyan": "#00ffff",
    "blue": "#0000ff",
    "purple": "#800080",
    "black": "#000000",
    "white": "#ffffff",
}
_NO_COLOUR = "#cccccc"


@dataclass(slots=True)
class Criteria:
    """The codes of the file's levels by their IDs, and the matrix if they make one."""

    likelihoods: dict[str, str]
    severities: dict[str, str]
    classes: dict[str, str]
    categories: dict[str, str]
    matrix: MatrixDefinition | None = None


def read_criteria(source: Record, warnings: Warnings) -> Criteria:
    likelihoods, severities, classes = (
        {key: record for key, record in by_id(source, name).items() if _code(record)}
        for name in ("Likelihoods", "Severities", "Risk_Rankings")
    )
    criteria = Criteria(
        {key: _code(record) for key, record in likelihoods.items()},
        {key: _code(record) for key, record in severities.items()},
        {key: _code(record) for key, record in classes.items()},
        {key: _category(record) for key, record in severities.items()},
    )
    matrix = PRESETS[DEFAULT_PRESET]()
    matrix["likelihoods"] = [
        _likelihood(record) for record in _ordered(likelihoods, "Frequency", rising=True)
    ]
    matrix["severities"] = [
        _severity(record, severities) for record in _ordered(severities, "RM_Tmel", rising=False)
    ]
    ranked = _ordered(classes, "Priority", rising=False)
    matrix["classes"] = [_risk_class(record, rank, len(ranked)) for rank, record in enumerate(ranked)]
    for lower, higher in pairwise(matrix["classes"]):
        higher["tolerability"] = max(lower["tolerability"], higher["tolerability"], key=TOLERABILITIES.index)
    names = {code: "Assets" if code == "assets" else name for name, code in CATEGORIES.items()}
    used = dict.fromkeys(code for code in criteria.categories.values() if code != OVERALL)
    matrix["categories"] = [{"code": code, "name": names[code]} for code in used]
    scales = (matrix["likelihoods"], matrix["severities"], matrix["classes"])
    if not all(
        len(scale) in _SIZES and len({fold(each["code"]) for each in scale}) == len(scale) for scale in scales
    ):
        warnings.add("matrix_unusable", preset=DEFAULT_PRESET)
        return criteria
    skipped = len(records_of(source, "Likelihoods")) - len(matrix["likelihoods"])
    skipped += len(records_of(source, "Severities")) - len(severities)
    skipped += len(records_of(source, "Risk_Rankings")) - len(ranked)
    skipped += _paint(matrix, records_of(source, "Intersections"), criteria, warnings)
    if skipped:
        warnings.add("matrix_entries_skipped", count=skipped)
    warnings.add("matrix_assumed")
    criteria.matrix = matrix
    return criteria


def _paint(
    matrix: MatrixDefinition, intersections: list[Record], criteria: Criteria, warnings: Warnings
) -> int:
    """Fills the cells, and returns how many intersections were of no use."""
    found: dict[tuple[str, str], set[str]] = {}
    useful = set()
    for record in intersections:
        keys = tuple(text_of(record, key) for key in ("Severity_ID", "Likelihood_ID", "Risk_Rank_ID"))
        if keys[0] in criteria.severities and keys[1] in criteria.likelihoods and keys[2] in criteria.classes:
            useful.add(keys)
            cell = criteria.severities[keys[0]], criteria.likelihoods[keys[1]]
            found.setdefault(cell, set()).add(criteria.classes[keys[2]])
    order = [risk_class["code"] for risk_class in matrix["classes"]]
    matrix["cells"] = [
        [
            max(found.get((severity["code"], likelihood["code"]), ()), key=order.index, default=None)
            for likelihood in matrix["likelihoods"]
        ]
        for severity in matrix["severities"]
    ]
    if conflicts := sum(len(classes) > 1 for classes in found.values()):
        warnings.add("matrix_cells_conflict", count=conflicts)
    if missing := sum(row.count(None) for row in matrix["cells"]):
        warnings.add("matrix_cells_missing", count=missing)
    return len(intersections) - len(useful)


def _code(record: Record) -> str:
    return (text_of(record, "Code") or text_of(record, "RM_Description"))[:_LONGEST_CODE].rstrip()


def _category(record: Record) -> str:
    return CATEGORIES.get(
        normalize("NFKC", text_of(record, "Severity_Type")).rstrip(".").capitalize(), OVERALL
    )


def _figure(record: Record, key: str) -> float | None:
    return read_number(text_of(record, key), "frequency").value


def _ordered(records: dict[str, Record], key: str, *, rising: bool) -> list[Record]:
    """One record for each code, from the least to the worst: by its figure, else as Open-PHA lists them."""
    first: dict[str, Record] = {}
    for record in records.values():
        first.setdefault(_code(record), record)
    levels = list(first.values()) if rising else list(reversed(first.values()))
    if all(_figure(record, key) for record in levels):
        levels.sort(key=lambda record: _figure(record, key) or 0, reverse=not rising)
    return levels


def _likelihood(record: Record) -> Likelihood:
    # The file's figure may be a band's top, middle or bottom, so it is shown but not made a limit.
    words, figure = text_of(record, "RM_Description"), text_of(record, "Frequency")
    description = f"{words} {figure}" if len(words) > _LONGEST_NAME else figure
    return {
        "code": _code(record),
        "name": words[:_LONGEST_NAME] or _code(record),
        "description": description[:_LONGEST_DESCRIPTION],
        "lower_limit": None,
    }


def _severity(record: Record, severities: dict[str, Record]) -> Severity:
    peers = [other for other in severities.values() if _code(other) == _code(record)]
    return {
        "code": _code(record),
        "name": text_of(record, "RM_Description").partition(" - ")[0][:_LONGEST_NAME] or _code(record),
        "descriptions": {
            _category(peer): text_of(peer, "RM_Description")[:_LONGEST_DESCRIPTION]
            for peer in peers
            if _category(peer) != OVERALL
        },
        "tolerable_frequency": min(filter(None, (_figure(peer, "RM_Tmel") for peer in peers)), default=None),
    }


def _risk_class(record: Record, rank: int, count: int) -> RiskClass:
    colour = text_of(record, "Color").lower()
    credits = text_of(record, "Required_Lopa_Credits")
    if rank == count - 1 or (credits.isdecimal() and credits not in ("0", "1")):
        tolerability = "intolerable"
    else:
        tolerability = "tolerable" if rank == 0 or (credits == "0" and rank < count // 2) else "moderate"
    return {
        "code": _code(record),
        "name": text_of(record, "RM_Description")[:_LONGEST_NAME] or _code(record),
        "colour": colour if re.fullmatch("#[0-9a-f]{6}", colour) else _COLOURS.get(colour, _NO_COLOUR),
        "tolerability": tolerability,
    }
