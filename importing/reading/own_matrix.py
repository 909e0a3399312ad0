"""The edited matrix that one of Guideword's own sheets carries, as JSON, in its "Study matrix" cell."""

import json
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from hazop.methods.matrix import MatrixDefinition
from hazop.methods.presets import PRESETS
from importing.reading.columns import Column
from importing.reading.headings import recognise
from importing.reading.preview import Choices

# Gives a valid definition, or None. The rules of a valid one live with the models.
MatrixCheck = Callable[[Any], MatrixDefinition | None]

_SEVERITY_OF = re.compile(r"(\w+): (.+) (\([^()]+\))")


def own_matrix(text: str, check: MatrixCheck) -> tuple[str, MatrixDefinition] | None:
    """The preset that it began as, and its definition."""
    try:
        carried = json.loads(text)
    except (ValueError, RecursionError):
        return None
    if not isinstance(carried, dict) or carried.get("preset") not in list(PRESETS):
        return None
    definition = check(carried.get("definition"))
    return (carried["preset"], definition) if definition else None


def with_its_codes(choices: Choices, definition: MatrixDefinition) -> Choices:
    """A team's codes may look like anything, so they are matched before any rule of spelling."""
    scales: dict[str, Any] = {"likelihood": definition["likelihoods"], "severity": definition["severities"]}
    codes: dict[str, dict[str, str | None]] = {
        axis: {level["code"]: level["code"] for level in levels} | choices.levels.get(axis, {})
        for axis, levels in scales.items()
    }
    return replace(choices, levels=codes)


def name_categories(columns: Iterable[Column], definition: MatrixDefinition) -> None:
    codes = {
        " ".join((each["name"] or each["code"]).split()): each["code"] for each in definition["categories"]
    }
    for column in columns:
        parts = _SEVERITY_OF.fullmatch(column.name)
        meaning = recognise(f"{parts[1]} {parts[3]}") if parts and parts[2] in codes else None
        if parts and meaning and meaning.field == "severity" and not column.is_chosen:
            column.meaning = meaning._replace(category=codes[parts[2]])
