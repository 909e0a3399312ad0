"""The presets' words in the reader's language. Words that a team wrote are left as they are."""

from collections.abc import Iterator
from copy import deepcopy
from functools import cache
from typing import Any

from django.utils.translation import gettext

from hazop.methods.matrix import MatrixDefinition
from hazop.methods.presets import PRESETS

_SCALES = ("likelihoods", "severities", "categories", "classes", "detections")


def in_language(text: str) -> str:
    return gettext(text) if text in _preset_words() else text


def matrix_in_language(definition: MatrixDefinition) -> MatrixDefinition:
    return _reworded(definition, {word: gettext(word) for word in _preset_words()})


def matrix_as_stored(definition: MatrixDefinition) -> MatrixDefinition:
    """Undoes `matrix_in_language`, so that words left alone in the editor still follow the reader."""
    as_they_are = {word: word for word in _preset_words()}
    return _reworded(definition, as_they_are | {gettext(word): word for word in _preset_words()})


@cache
def _preset_words() -> frozenset[str]:
    places = (place for preset in PRESETS.values() for scale in _SCALES for place in _places(preset(), scale))
    return frozenset(holder[name] for holder, name in places) - {""}


def _reworded(definition: MatrixDefinition, words: dict[str, str]) -> MatrixDefinition:
    """A scale with any name of the team's own is left whole, or it would read in two languages."""
    definition = deepcopy(definition)
    for scale in _SCALES:
        places = list(_places(definition, scale))
        if all(holder[name] in words for holder, name in places if name == "name" and holder[name]):
            for holder, name in places:
                holder[name] = words.get(holder[name], holder[name])
    return definition


def _places(definition: Any, scale: str) -> Iterator[tuple[dict[str, str], str]]:
    for level in definition.get(scale, ()):
        yield from ((level, name) for name in ("name", "description") if name in level)
        yield from ((level["descriptions"], category) for category in level.get("descriptions", ()))


def preset_translations() -> dict[str, str]:
    """For pages that draw a stored matrix themselves."""
    words = {word: gettext(word) for word in _preset_words()}
    return words if any(word != text for word, text in words.items()) else {}


def preset_labels() -> dict[str, str]:
    return {
        "process-5x5": gettext("Process 5×5 (1 to 5)"),
        "iso-17776": gettext("After ISO 17776 (A to E, I to V)"),
        "apr-5x5": gettext("APR 5×5"),
        "appolo": gettext("APPOLO 6×4 (you paint the cells)"),
        "fmea-10": gettext("FMEA (1 to 10, with detection)"),
    }


def fuzzy_option_labels() -> dict[str, dict[str, str]]:
    return {
        "shape": {
            "trapezoidal": gettext("Trapezoidal"),
            "triangular": gettext("Triangular"),
            "gaussian": gettext("Gaussian"),
            "bell": gettext("Bell"),
        },
        "defuzzifier": {
            "centroid": gettext("Centroid"),
            "bisector": gettext("Bisector"),
            "mom": gettext("Mean of maximum"),
            "som": gettext("Smallest of maximum"),
            "lom": gettext("Largest of maximum"),
        },
    }


def criterion_labels() -> dict[str, str]:
    return {
        "specific": gettext("specific"),
        "independent": gettext("independent"),
        "dependable": gettext("dependable"),
        "auditable": gettext("auditable"),
    }


def part_labels(matrix: MatrixDefinition) -> dict[str, str]:
    """What to call the keys inside a record's JSON fields."""
    return {each["code"]: in_language(each["name"]) for each in matrix["categories"]} | {
        "before": gettext("Before safeguards"),
        "current": gettext("Current"),
        "after": gettext("After recommendations"),
        "likelihood": gettext("Likelihood"),
        "frequency": gettext("Frequency"),
        "severity": gettext("Severity"),
        "likelihoods": gettext("Likelihood"),
        "quantities": gettext("Quantity"),
        "detection": gettext("Detection"),
        "rpn": gettext("RPN"),
        "risk": gettext("Risk"),
        "risks": gettext("Risk"),
        "fuzzy_risk": gettext("Fuzzy risk"),
        "mitigated_frequency": gettext("Mitigated frequency"),
        "rrf": gettext("RRF"),
        "sil": gettext("SIL"),
        "required_sil": gettext("Required SIL"),
        "achieved_sil": gettext("Achieved SIL"),
        "verdict": gettext("Verdict"),
        "pfd": gettext("PFD"),
        "probability": gettext("Probability"),
        "name": gettext("Name"),
        "source": gettext("Source"),
        "overall": "",
    }
