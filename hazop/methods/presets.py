"""The matrices that a study can start from. Names are kept in English and translated when shown."""

from collections.abc import Callable, Mapping, Sequence

from hazop.methods.matrix import TOLERABILITIES, ActionLimits, MatrixDefinition, RiskClass, cells_by_action

DEFAULT_PRESET = "process-5x5"
FMEA_PRESET = "fmea-10"

_DECADES = (None, 1e-4, 1e-3, 1e-2, 1e-1)
_TOLERABLE_FREQUENCIES = (1e-1, 1e-2, 1e-3, 1e-4, 1e-5)
_CLASS_OF_LETTER = {"T": "tolerable", "M": "moderate", "N": "intolerable", ".": None}


def gettext_noop(text: str) -> str:
    """Marks a text for translation. Django's own would tie this module to Django."""
    return text


_CATEGORY_NAMES = {
    "people": gettext_noop("People"),
    "assets": gettext_noop("Assets"),
    "environment": gettext_noop("Environment"),
    "reputation": gettext_noop("Reputation"),
}
_LIKELIHOOD_DESCRIPTIONS = (
    gettext_noop("Conceivable, but with no known case in the industry"),
    gettext_noop("Not expected in the life of the plant"),
    gettext_noop("Has a small chance in the life of the plant"),
    gettext_noop("May well happen once in the life of the plant"),
    gettext_noop("Expected several times in the life of the plant"),
)
_HARM = {
    "people": (
        gettext_noop("Minor injury, no time off"),
        gettext_noop("Injury with a short time off"),
        gettext_noop("Long time off, or disability"),
        gettext_noop("Death of one worker"),
        gettext_noop("Several deaths, or a death among the public"),
    ),
    "assets": (
        gettext_noop("Negligible damage"),
        gettext_noop("Light damage, short stop"),
        gettext_noop("Production stops for weeks"),
        gettext_noop("Production stops for months"),
        gettext_noop("Loss of the plant"),
    ),
    "environment": (
        gettext_noop("Negligible effect"),
        gettext_noop("Recovers within a month"),
        gettext_noop("Recovers within two years"),
        gettext_noop("Recovers within five years"),
        gettext_noop("Takes over five years to recover"),
    ),
}
_ISO_HARM = _HARM | {
    "people": (
        gettext_noop("First aid at most"),
        gettext_noop("Light injury"),
        gettext_noop("Serious injury"),
        gettext_noop("One to three deaths"),
        gettext_noop("Many deaths"),
    ),
    "reputation": (
        gettext_noop("Goes unnoticed"),
        gettext_noop("Local attention"),
        gettext_noop("Regional attention"),
        gettext_noop("National attention"),
        gettext_noop("International attention"),
    ),
}
_SEVERITY_NAMES = (
    gettext_noop("Negligible"),
    gettext_noop("Marginal"),
    gettext_noop("Medium"),
    gettext_noop("Critical"),
    gettext_noop("Catastrophic"),
)
# From the least severity to the worst, and in each from the least likelihood.
_PROCESS_CELLS = ("TTTTM", "TTTMM", "TTMMN", "TMMNN", "MMNNN")


def _classes(*names: str) -> list[RiskClass]:
    return [
        {"code": code, "name": name, "colour": colour, "tolerability": code}
        for code, name, colour in zip(TOLERABILITIES, names, ("#8fd19e", "#ffd966", "#c62828"), strict=True)
    ]


def _matrix(
    likelihoods: dict[str, str],
    severities: dict[str, str],
    cells: Sequence[str],
    harm: Mapping[str, tuple[str, ...]],
    descriptions: Sequence[str] = _LIKELIHOOD_DESCRIPTIONS,
    *,
    quantified: bool = True,
) -> MatrixDefinition:
    return {
        "likelihoods": [
            {
                "code": code,
                "name": name,
                "description": descriptions[index],
                "lower_limit": _DECADES[index] if quantified else None,
            }
            for index, (code, name) in enumerate(likelihoods.items())
        ],
        "severities": [
            {
                "code": code,
                "name": name,
                "descriptions": {category: texts[index] for category, texts in harm.items() if texts},
                "tolerable_frequency": _TOLERABLE_FREQUENCIES[index] if quantified else None,
            }
            for index, (code, name) in enumerate(severities.items())
        ],
        "categories": [{"code": code, "name": _CATEGORY_NAMES[code]} for code in harm],
        "classes": _classes(gettext_noop("Tolerable"), gettext_noop("Moderate"), gettext_noop("Intolerable")),
        "cells": [[_CLASS_OF_LETTER[letter] for letter in row] for row in cells],
        "fuzzy": {"shape": "trapezoidal", "defuzzifier": "centroid"},
    }


def _process() -> MatrixDefinition:
    """Prado (2018), tables 2.4 to 2.7 and 3.2 to 3.5."""
    likelihoods = {
        "1": gettext_noop("Extremely remote"),
        "2": gettext_noop("Remote"),
        "3": gettext_noop("Unlikely"),
        "4": gettext_noop("Probable"),
        "5": gettext_noop("Frequent"),
    }
    return _matrix(likelihoods, dict(zip("12345", _SEVERITY_NAMES, strict=True)), _PROCESS_CELLS, _HARM)


def _iso() -> MatrixDefinition:
    """Afonso (2015), figure 2.5 and table 3.3: an example after ISO 17776."""
    likelihoods = {
        "A": gettext_noop("Extremely remote"),
        "B": gettext_noop("Remote"),
        "C": gettext_noop("Rare"),
        "D": gettext_noop("Possible"),
        "E": gettext_noop("Frequent"),
    }
    severities = dict(zip(("I", "II", "III", "IV", "V"), _SEVERITY_NAMES, strict=True))
    return _matrix(likelihoods, severities, _PROCESS_CELLS, _ISO_HARM)


def _apr() -> MatrixDefinition:
    """Frossard (2013), tables 9 to 11, with the tolerable frequencies of Afonso (2015)."""
    likelihoods = {
        "1": gettext_noop("Improbable"),
        "2": gettext_noop("Remote"),
        "3": gettext_noop("Occasional"),
        "4": gettext_noop("Probable"),
        "5": gettext_noop("Frequent"),
    }
    severities = {
        "1": gettext_noop("Low"),
        "2": gettext_noop("Moderate harm"),
        "3": gettext_noop("Critical"),
        "4": gettext_noop("Extremely critical"),
        "5": gettext_noop("Catastrophic"),
    }
    cells = ("TTTTM", "TTTMN", "TTMNN", "TMNNN", "MNNNN")
    return _matrix(likelihoods, severities, cells, dict.fromkeys(_HARM, ()))


def _appolo() -> MatrixDefinition:
    """Fleming and Garcia, tables 1 and 2. They give the scales alone, and A and I are the worst."""
    likelihoods = {
        "F": gettext_noop("Very improbable"),
        "E": gettext_noop("Improbable"),
        "D": gettext_noop("Remote"),
        "C": gettext_noop("Occasional"),
        "B": gettext_noop("Moderately frequent"),
        "A": gettext_noop("Frequent"),
    }
    descriptions = (
        gettext_noop("Once in 100 years or less"),
        gettext_noop("Once in 10 years"),
        gettext_noop("Once in 5 years"),
        gettext_noop("Once a year"),
        gettext_noop("Twice a year"),
        gettext_noop("Once a month"),
    )
    severities = {
        "IV": gettext_noop("Insignificant"),
        "III": gettext_noop("Marginal"),
        "II": gettext_noop("Critical"),
        "I": gettext_noop("Catastrophic"),
    }
    harm: dict[str, tuple[str, ...]] = dict.fromkeys(_HARM, ())
    return _matrix(likelihoods, severities, ["......"] * 4, harm, descriptions, quantified=False)


def _fmea() -> MatrixDefinition:
    """Model-written scales for process equipment. Like harm has the tolerable frequency of `process-5x5`."""
    occurrences = (
        gettext_noop("Unknown in the industry"),
        gettext_noop("Once in 1,000 years"),
        gettext_noop("Once in 300 years"),
        gettext_noop("Once in 100 years"),
        gettext_noop("Once in 30 years"),
        gettext_noop("Once a decade"),
        gettext_noop("Once in 3 years"),
        gettext_noop("Every year"),
        gettext_noop("Every quarter"),
        gettext_noop("Every month, or more often"),
    )
    severities = (
        gettext_noop("No effect"),
        gettext_noop("Nuisance"),
        gettext_noop("Slight loss of performance"),
        gettext_noop("Reduced output"),
        gettext_noop("Stop of hours, or first aid"),
        gettext_noop("Stop of days, or time off work"),
        gettext_noop("Stop of weeks, or a release on site"),
        gettext_noop("Disability, or a release off site"),
        gettext_noop("One death"),
        gettext_noop("Several deaths"),
    )
    detections = (
        gettext_noop("Certain, and acted on automatically"),
        gettext_noop("Alarm, in good time"),
        gettext_noop("Alarm, with little time"),
        gettext_noop("Shown in the control room"),
        gettext_noop("Found on each shift's round"),
        gettext_noop("Found by a weekly check"),
        gettext_noop("Found by a monthly check"),
        gettext_noop("Found by a yearly test"),
        gettext_noop("Found only by chance"),
        gettext_noop("Hidden until it does harm"),
    )
    targets = (1e-1, 1e-1, 1e-1, 1e-1, 1e-1, 1e-2, 1e-3, 1e-3, 1e-4, 1e-5)
    limits: ActionLimits = {"rpn": 100, "severity": 9}
    classes = _classes(
        gettext_noop("No action needed"), gettext_noop("Depends on detection"), gettext_noop("Action needed")
    )
    return {
        "likelihoods": [
            {"code": str(rank), "name": name, "description": "", "lower_limit": None}
            for rank, name in enumerate(occurrences, 1)
        ],
        "severities": [
            {"code": str(rank), "name": name, "descriptions": {}, "tolerable_frequency": targets[rank - 1]}
            for rank, name in enumerate(severities, 1)
        ],
        "categories": [],
        "classes": classes,
        "cells": cells_by_action(limits, TOLERABILITIES),
        "fuzzy": {"shape": "trapezoidal", "defuzzifier": "centroid"},
        "detections": [{"code": str(rank), "name": name} for rank, name in enumerate(detections, 1)],
        "action_limits": limits,
    }


# Each call gives a copy of its own, which a study may change.
PRESETS: dict[str, Callable[[], MatrixDefinition]] = {
    "process-5x5": _process,
    "iso-17776": _iso,
    "apr-5x5": _apr,
    "appolo": _appolo,
    FMEA_PRESET: _fmea,
}
