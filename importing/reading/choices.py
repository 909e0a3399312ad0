"""The corrections that a user can make to the reading of a file."""

import codecs
import json
import re
from dataclasses import asdict, dataclass, field, fields
from typing import Any, Self

from hazop.methods.presets import PRESETS
from importing.cells.sheet import tidy
from importing.problems import ReadError
from importing.reading.meanings import Meaning

AXES = ("likelihood", "severity")
_UNSTORABLE = re.compile(r"\\u0000|[\ud800-\udfff]")


@dataclass(frozen=True)
class Choices:
    """Whatever is left unset is guessed. Columns and levels go by their text, so choices suit later files.

    sheets: the names of the sheets to read.
    header_rows: for a sheet's name, the row where its header starts, from 1.
    columns: for a column's name, a meaning such as "cause" or "severity:before:people".
    levels: for "likelihood" and "severity", a level's code for each text. None keeps it as text.
    keep_numbers: False numbers every record afresh.
    """

    sheets: list[str] | None = None
    header_rows: dict[str, int] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)
    matrix: str | None = None
    levels: dict[str, dict[str, str | None]] = field(default_factory=dict)
    method: str | None = None
    day_first: bool | None = None
    encoding: str | None = None
    keep_numbers: bool | None = None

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
            "method": self.method is None or (isinstance(self.method, str) and self.method.isidentifier()),
            "keep_numbers": self.keep_numbers in (None, True, False),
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
