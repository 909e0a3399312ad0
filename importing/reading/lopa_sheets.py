"""A LOPA sheet beside the worksheets goes on from their rows, and does not repeat them."""

from hazop.methods.text import fold
from importing.reading.cell_reader import joined
from importing.reading.study import Cause, Row, Study


def join_scenarios(study: Study, earlier: list[tuple[Cause, Row]]) -> int:
    """Moves each later scenario onto the `earlier` row of the same words or number, and returns how many."""
    known = {id(row) for _, row in earlier}
    by_words = {(fold(cause.text), fold(row.consequence)): (cause, row) for cause, row in reversed(earlier)}
    numbers = [row.number for _, row in earlier]
    by_number = {
        row.number: (cause, row) for cause, row in earlier if row.number and numbers.count(row.number) == 1
    }
    count = 0
    for node in [*study.nodes]:
        before = count
        for deviation in [*node.deviations]:
            for cause in [*deviation.causes]:
                for row in [each for each in cause.rows if id(each) not in known and each.lopa]:
                    # A LOPA sheet's plain count is its own, and refers to nothing.
                    found = by_words.get((fold(cause.text), fold(row.consequence)))
                    found = found or (None if row.number.isdecimal() else by_number.get(row.number))
                    if found and _join(found, cause, row):
                        cause.rows[:] = [each for each in cause.rows if each is not row]
                        count += 1
                if not cause.rows and count > before:
                    deviation.causes[:] = [each for each in deviation.causes if each is not cause]
                    node.deviations[:] = [
                        each for each in node.deviations if each is not deviation or each.causes
                    ]
        if count > before and not node.deviations:
            study.nodes[:] = [each for each in study.nodes if each is not node]
    for row in study.rows:
        row.number *= id(row) in known
    return count


def _join(found: tuple[Cause, Row], cause: Cause, row: Row) -> bool:
    """Not where they are rated differently: both then stay, for the team to see."""
    its_cause, target = found
    stated = {code for rating in target.ratings.values() for code in rating.severity.values()}
    levels = {code for rating in row.ratings.values() for code in rating.severity.values()}
    if target.lopa or target.same_as or (stated and not levels <= stated):
        return False
    target.lopa, target.ratings = row.lopa, target.ratings if stated else row.ratings | target.ratings
    target.safeguards = [*dict.fromkeys(target.safeguards + row.safeguards)]
    target.recommendations = [*dict.fromkeys(target.recommendations + row.recommendations)]
    target.extra |= {name: joined(target.extra.get(name, ""), text) for name, text in row.extra.items()}
    reworded = [
        new
        for new, old in ((cause.text, its_cause.text), (row.consequence, target.consequence))
        if fold(new) != fold(old)
    ]
    target.notes = "\n".join(filter(None, (target.notes, *reworded, row.notes, row.detection, row.alarp)))
    target.remarks += row.remarks
    return True
