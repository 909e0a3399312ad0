"""What was understood of a file."""

from dataclasses import dataclass, field
from typing import Any, Literal

from importing.cells.sheet import Format
from importing.problems import Problem
from importing.reading.choices import AXES, Choices
from importing.reading.ledger import Ledger
from importing.reading.study import Study

SheetVerdict = Literal[
    "worksheet", "empty", "hidden", "no_header", "no_rows", "summary", "not_chosen", "matrix"
]


@dataclass(slots=True)
class ColumnReading:
    letter: str
    name: str
    meaning: str
    samples: list[str]


@dataclass(slots=True)
class SheetReading:
    name: str
    verdict: SheetVerdict
    header_row: int | None = None
    columns: list[ColumnReading] = field(default_factory=list)
    # Where no header was found: the first filled lines by their row numbers, to choose one from.
    first_lines: list[tuple[int, list[str]]] = field(default_factory=list)


@dataclass(slots=True)
class LevelReading:
    axis: str
    text: str
    code: str | None
    count: int = 0


@dataclass(slots=True)
class Reading:
    """For Guideword's own JSON, `document` holds the parsed object and `study` is None."""

    format: Format
    study: Study | None = None
    document: dict[str, Any] | None = None
    encoding: str | None = None
    sheets: list[SheetReading] = field(default_factory=list)
    levels: list[LevelReading] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    # Empty for Guideword's JSON, all of which is taken as it is.
    ledger: Ledger = field(default_factory=Ledger)

    def mapping(self) -> Choices:
        """The choices to save for other files of this layout, whose sheets will have other names."""
        meanings: dict[str, set[str]] = {}
        for sheet in self.sheets:
            for column in sheet.columns if sheet.verdict == "worksheet" else ():
                meanings.setdefault(column.name, set()).add(column.meaning)
        return Choices(
            columns={name: found.pop() for name, found in meanings.items() if len(found) == 1},
            matrix=self.study.preset if self.study else None,
            levels={
                axis: {level.text: level.code for level in self.levels if level.axis == axis and level.code}
                for axis in AXES
            },
            method=self.study.method if self.study else None,
        )
