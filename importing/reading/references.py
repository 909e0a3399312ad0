"""Rows that only refer to another: "See 1.2"."""

from collections import defaultdict
from collections.abc import Callable

from hazop.methods.matrix import Matrix
from hazop.methods.numbering import dotted
from importing.problems import Place, Warnings
from importing.reading.study import Cause, Row, Study


def refer(row: Row, target: Row | None) -> bool:
    """Whether it could: a row with a rating of its own stays as it is, and a loop is no reference."""
    end = target
    while end is not None and end is not row:
        end = end.same_as
    if target is None or end is row or row.ratings or row.lopa:
        return False
    row.same_as = target
    return True


class References:
    def __init__(self) -> None:
        # The rows under each number that the file writes.
        self._numbered: dict[str, list[Row]] = defaultdict(list)
        self._waiting: list[tuple[Cause, Row, str, str, Place]] = []

    def number(self, row: Row, number: str) -> None:
        self._numbered[number.lower().rstrip(".")].append(row)

    def wait(self, cause: Cause, row: Row, text: str, number: str, place: Place) -> None:
        self._waiting.append((cause, row, text, number, place))

    def resolve(self, study: Study, warnings: Warnings) -> None:
        if not self._waiting:
            return
        by_place, badness = _by_place(study), _badness(Matrix(study.matrix))
        for cause, row, text, number, place in self._waiting:
            found = [each for each in self._rows(number, by_place) if each is not row]
            if row.ratings or row.lopa:
                continue
            if not refer(row, max(found, key=badness, default=None)):
                warnings.add("reference_unread", place, text=text)
                continue
            if len(found) > 1:
                warnings.add("reference_guessed", place, text=text)
            row.consequence = "" if row.consequence == text else row.consequence
            cause.text = "" if cause.text == text else cause.text
            row.notes = "\n".join(filter(None, (row.notes, text)))

    def _rows(self, number: str, by_place: dict[str, list[Row]]) -> list[Row]:
        """By the file's own numbers. Only where it has none of that shape, by position."""
        if number in self._numbered:
            return self._numbered[number]
        under = [
            row for each, rows in self._numbered.items() if each.startswith(f"{number}.") for row in rows
        ]
        has_its_like = any(each.count(".") == number.count(".") for each in self._numbered)
        return under or ([] if has_its_like else by_place.get(number, []))


def _by_place(study: Study) -> dict[str, list[Row]]:
    """Under the positions of their deviation, their cause and themselves."""
    found = defaultdict(list)
    for n, node in enumerate(study.nodes, 1):
        first = int(node.number) if node.number.isdecimal() else n
        for d, deviation in enumerate(node.deviations, 1):
            for c, cause in enumerate(deviation.causes, 1):
                for r, row in enumerate(cause.rows, 1):
                    for depth in (2, 3, 4):
                        found[dotted((first, d, c, r)[:depth])].append(row)
    return found


def _badness(matrix: Matrix) -> Callable[[Row], tuple[int, int]]:
    def of(row: Row) -> tuple[int, int]:
        rating = row.ratings.get("current") or next(iter(row.ratings.values()), None)
        severity = matrix.worst(rating.severity.values()) if rating else None
        risk = (
            matrix.class_of(rating.likelihood, severity)
            if rating and rating.likelihood and severity
            else None
        )
        return matrix.class_ranks.get(risk or "", 0), matrix.severity_ranks.get(severity or "", 0)

    return of
