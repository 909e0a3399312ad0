"""What Guideword's own files say of themselves: their canonical headers, their form and an edited matrix."""

import json
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from hazop.methods.matrix import MatrixDefinition
from hazop.methods.presets import PRESETS
from hazop.methods.text import fold
from importing.cells.sheet import Sheet
from importing.cells.word import CARRIER
from importing.reading.choices import Choices
from importing.reading.column import Column
from importing.reading.headings import recognise

# Gives a valid definition, or None. The rules of a valid one live with the models.
MatrixCheck = Callable[[Any], MatrixDefinition | None]

_OF_A_CATEGORY = re.compile(r"(\w+): (.+) (\([^()]+\))")


@dataclass
class Carried:
    """`headers` pairs each heading as shown with its canonical one. `sheet` is None in a Word report."""

    headers: list[tuple[str, str]] = field(default_factory=list)
    sheet: str | None = None
    header_rows: int = 1
    about: dict[str, str] = field(default_factory=dict)

    def meanings(self) -> dict[str, str]:
        """By folded heading, enough to know the header by."""
        return {fold(shown): str(recognise(canonical) or "extra") for shown, canonical in self.headers}


def read_carrier(sheets: list[Sheet]) -> Carried | None:
    rows = next((sheet.rows for sheet in sheets if sheet.name == CARRIER), [])
    data = parsed("".join(row[0][1:-1] for row in rows[1:] if row))
    headers = data.get("headers") if isinstance(data, dict) else None
    if not isinstance(headers, list) or not all(map(_is_pair, headers)):
        return None
    about = {name: data[name] for name in ("title", "method") if isinstance(data.get(name), str)}
    about |= {name: json.dumps(data[name]) for name in ("matrix", "form") if name in data}
    return Carried(
        [(shown, canonical) for shown, canonical in headers],
        data["sheet"] if isinstance(data.get("sheet"), str) else None,
        2 if data.get("header_rows") == 2 else 1,
        about,
    )


def _is_pair(value: Any) -> bool:
    return isinstance(value, list) and [*map(type, value)] == [str, str]


def parsed(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return None


def carried_matrix(text: str, check: MatrixCheck) -> tuple[str, MatrixDefinition] | None:
    """The preset that it began as, and its definition."""
    carried = parsed(text)
    if not isinstance(carried, dict) or carried.get("preset") not in list(PRESETS):
        return None
    usual = PRESETS[carried["preset"]]()
    definition = usual if carried.get("definition") == usual else check(carried.get("definition"))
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
        parts = _OF_A_CATEGORY.fullmatch(column.name)
        meaning = recognise(f"{parts[1]} {parts[3]}") if parts and parts[2] in codes else None
        if parts and meaning and meaning.stage and not column.is_chosen and column.sense != "stated":
            column.meaning = meaning._replace(category=codes[parts[2]])
