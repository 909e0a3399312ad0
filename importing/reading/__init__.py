"""From the cells of a file to a plain description of a study. See docs/import.md."""

from importing.problems import Problem, ReadError
from importing.reading.choices import Choices
from importing.reading.reader import read_study
from importing.reading.result import ColumnReading, LevelReading, Reading, SheetReading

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
