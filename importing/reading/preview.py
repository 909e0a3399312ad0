"""What was understood of a file, and the corrections that a user can make to it."""

import codecs
import json
import re
from dataclasses import asdict, dataclass, field, fields
from typing import Any, Literal, Self

from hazop.methods.presets import PRESETS
from importing.reading.meanings import Meaning
from importing.reading.problems import Problem, ReadError
from importing.reading.sheet import tidy
from importing.reading.study import Study

Format = Literal["xlsx", "xls", "ods", "csv", "html", "opha", "guideword"]
SheetVerdict = Literal["worksheet", "empty", "hidden", "no_header", "no_rows", "summary", "not_chosen"]
AXES = ("likelihood", "severity")
_UNSTORABLE = re.compile(r"\\u0000|[\ud800-\udfff]")


@dataclass(frozen=True)
class Choices:
    """Whatever is left unset is guessed. Columns and levels go by their text, so choices suit later files.

    sheets: the names of the sheets to read.
    header_rows: for a sheet's name, the row where its header starts, from 1.
    columns: for a column's name, a meaning such as "cause" or "severity:before:people".
    levels: for "likelihood" and "severity", a level's code for each text. None keeps it as text.
    """

    sheets: list[str] | None = None
    header_rows: dict[str, int] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)
    matrix: str | None = None
    levels: dict[str, dict[str, str | None]] = field(default_factory=dict)
    method: Literal["hazop", "apr"] | None = None
    day_first: bool | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        valid = {
            "sheets": self.sheets is None or (isinstance(self.sheets, list) and _all_text(self.sheets)),
            "header_rows": isinstance(self.header_rows, dict)
            and all(isinstance(row, int) and row > 0 for row in self.header_rows.values()),
            "columns": isinstance(self.columns, dict)
            and all(isinstance(text, str) and Meaning.parse(text) for text in self.columns.values()),
            "matrix": self.matrix in (None, *PRESETS),
            "levels": isinstance(self.levels, dict)
            and all(
                axis in AXES and isinstance(codes, dict) and _all_text(code or "" for code in codes.values())
                for axis, codes in self.levels.items()
            ),
            "method": self.method in (None, "hazop", "apr"),
            "day_first": self.day_first in (None, True, False),
            "encoding": self.encoding is None or _is_encoding(self.encoding),
        }
        for name, is_valid in valid.items():
            value = getattr(self, name)
            if not is_valid or _UNSTORABLE.search(json.dumps(value, ensure_ascii=False).replace("\\\\", "")):
                raise ReadError("bad_choice", field=name, value=tidy(str(value)[:200]))

    def corrected_by(self, other: "Choices") -> "Choices":
        changed = {name: value for name, value in vars(other).items() if value is not None}
        changed["header_rows"] = self.header_rows | other.header_rows
        changed["columns"] = self.columns | other.columns
        axes = self.levels | other.levels
        changed["levels"] = {axis: self.levels.get(axis, {}) | codes for axis, codes in axes.items()}
        return Choices(**vars(self) | changed)

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, data: object) -> Self:
        if not isinstance(data, dict) or data.keys() - {known.name for known in fields(cls)}:
            raise ReadError("bad_choice", field="choices", value=tidy(str(data)[:200]))
        return cls(**data)


def _all_text(values: Any) -> bool:
    return all(isinstance(value, str) for value in values)


def _is_encoding(name: str) -> bool:
    try:
        return "a".encode(codecs.lookup(name).name).decode(name) == "a"
    except (LookupError, TypeError, ValueError):
        return False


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
