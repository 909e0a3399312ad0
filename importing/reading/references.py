"""Rows that only refer to another: "See 1.2"."""

import re
from collections import defaultdict
from collections.abc import Callable

from hazop.methods.matrix import Matrix
from hazop.methods.numbering import dotted
from hazop.methods.text import fold
from importing.languages import pattern
from importing.problems import Place, Warnings
from importing.reading.phrases import number_referred_to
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


def reference_in(**texts: str) -> tuple[str, str, str] | None:
    """The name of the first text that only refers to a row, that text, and the row's number."""
    for name, text in texts.items():
        if text[-2:].strip(".)")[-1:].isdigit() and (number := number_referred_to(text)):
            return name, str(text), number
    return None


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

    def resolve_measures(self, study: Study, warnings: Warnings) -> None:
        """A text such as "See R3" cites that recommendation, and "As 1.2" the measures of that row."""
        for name in ("safeguards", "recommendations"):
            records = getattr(study, name)
            texts = {
                at: each.text
                for at, each in enumerate(records)
                if len(each.text) < 60 and each.text.rstrip(".)")[-1:].isdigit()
            }
            numbers = {at: number for at, text in texts.items() if (number := number_referred_to(text))}
            by_place = _by_place(study) if numbers else {}
            actions = enumerate(study.recommendations if numbers else ())
            numbered = {digits_of(each.label or str(each.number or "")): at for at, each in actions}
            meant = {}
            for at, number in numbers.items():
                if not pattern("an_action").search(fold(texts[at])):
                    cited = (each for row in self._rows(number, by_place) for each in getattr(row, name))
                    meant[at] = [each for each in dict.fromkeys(cited) if each not in numbers]
                elif name == "recommendations" and numbered.get(digits_of(number), at) not in numbers:
                    meant[at] = [numbered[digits_of(number)]]
                if not meant.get(at):
                    warnings.add("measure_unfound", text=texts[at])
                    meant[at] = [] if name == "safeguards" else [at]
            _replace(study, name, meant, texts)

    def _rows(self, number: str, by_place: dict[str, list[Row]]) -> list[Row]:
        """By the file's own numbers. Only where it has none of that shape, by position."""
        if number in self._numbered:
            return self._numbered[number]
        under = [
            row for each, rows in self._numbered.items() if each.startswith(f"{number}.") for row in rows
        ]
        has_its_like = any(each.count(".") == number.count(".") for each in self._numbered)
        return under or ([] if has_its_like else by_place.get(number, []))


def digits_of(number: str) -> str:
    """
    >>> digits_of("HZ-02-001")
    '2.1'
    """
    return ".".join(str(int(each)) for each in re.findall(r"\d{1,9}", number))


def _replace(study: Study, name: str, meant: dict[int, list[int]], texts: dict[int, str]) -> None:
    """Takes records out of one of the study's lists. The rows that cited one keep its text as a note."""
    gone = {at for at, instead in meant.items() if instead != [at]}
    if not gone:
        return
    records = getattr(study, name)
    moved = {at: new for new, at in enumerate(at for at in range(len(records)) if at not in gone)}
    setattr(study, name, [records[at] for at in moved])
    for row in study.rows:
        cited = getattr(row, name)
        row.notes = "\n".join(filter(None, (row.notes, *(texts[at] for at in cited if at in gone))))
        setattr(row, name, [*dict.fromkeys(moved[each] for at in cited for each in meant.get(at, [at]))])
        if row.lopa and name == "safeguards":
            lopa = row.lopa
            lopa.layers = [moved[at] for at in lopa.layers if at in moved]
            lopa.sized = None if lopa.sized is None else moved.get(lopa.sized)
            lopa.overrides = {moved[at]: text for at, text in lopa.overrides.items() if at in moved}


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
