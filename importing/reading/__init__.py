"""From the bytes of a file to a plain description of a study. See docs/import.md."""

from importing.reading.preview import Choices, ColumnReading, LevelReading, Reading, SheetReading
from importing.reading.problems import Problem, ReadError
from importing.reading.reader import read_study

__all__ = [
    "Choices",
    "ColumnReading",
    "LevelReading",
    "Problem",
    "ReadError",
    "Reading",
    "SheetReading",
    "read_study",
]
