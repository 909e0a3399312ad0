"""From the bytes of a file to a plain description of a study. See docs/import.md."""

from exchange.reading.preview import Choices, ColumnReading, LevelReading, Reading, SheetReading
from exchange.reading.problems import Problem, ReadError
from exchange.reading.reader import read_study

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
