"""Warnings and refusals, as data that the web layer can translate."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from importing.limits import MAX_WARNINGS_OF_A_KIND
from importing.wording import MESSAGES, PLACES


class Place(NamedTuple):
    """Rows count from 1 and columns are letters, as a spreadsheet shows them."""

    sheet: str = ""
    row: int | None = None
    column: str = ""


NOWHERE = Place()


@dataclass(slots=True)
class Problem:
    code: str
    sheet: str = ""
    row: int | None = None
    column: str = ""
    parameters: dict[str, str | int] = field(default_factory=dict)

    @property
    def template(self) -> str:
        return MESSAGES[self.code]

    def __str__(self) -> str:
        place = {"sheet": self.sheet, "row": self.row, "column": self.column}
        where = ", ".join(PLACES[part] % place for part in place if place[part])
        message = self.template % self.parameters
        return f"{where[0].upper()}{where[1:]}: {message}" if where else message


class ReadError(Exception):
    """`sheets` and `ledger` are what had been understood, so that a preview can offer corrections."""

    def __init__(self, code: str, place: Place = NOWHERE, **parameters: str | int) -> None:
        super().__init__(code)
        self.problem = Problem(code, *place, parameters)
        self.sheets: list[Any] = []
        self.ledger: Any = None

    def __str__(self) -> str:
        return str(self.problem)


class Warnings:
    """Collects warnings, and only counts those of one kind past a limit."""

    def __init__(self) -> None:
        self._problems: list[Problem] = []
        self._counts: Counter[str] = Counter()
        self._said: set[tuple[str | int, ...]] = set()

    def add(self, code: str, place: Place = NOWHERE, /, **parameters: str | int) -> None:
        self._counts[code] += 1
        if self._counts[code] <= MAX_WARNINGS_OF_A_KIND:
            self._problems.append(Problem(code, *place, parameters))

    def add_new(self, code: str, place: Place, /, **parameters: str | int) -> None:
        """Only at the first place, for what a form repeats on each of its sheets."""
        if (said := (code, *parameters.values())) not in self._said:
            self._said.add(said)
            self.add(code, place, **parameters)

    def add_once(self, code: str) -> None:
        if not self._counts[code]:
            self.add(code)

    def withdraw(self, code: str, sheets: set[str]) -> None:
        self._problems = [each for each in self._problems if each.code != code or each.sheet not in sheets]

    def extend(self, problems: "Warnings") -> None:
        for problem in problems._problems:
            self.add(problem.code, Place(problem.sheet, problem.row, problem.column), **problem.parameters)

    def all(self) -> list[Problem]:
        return self._problems + [
            Problem("more_warnings", parameters={"kind": code, "count": count - MAX_WARNINGS_OF_A_KIND})
            for code, count in self._counts.items()
            if count > MAX_WARNINGS_OF_A_KIND
        ]
