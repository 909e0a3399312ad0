"""One stage of the ratings in the flat worksheet."""

from collections.abc import Callable, Iterator

from django.utils.translation import pgettext

from hazop.methods.matrix import OVERALL
from hazop.methods.rating import Rating, blank_rating
from reports.contents.blocks import narrow, quiet
from reports.contents.flat_parts import FlatColumn, Part, exact
from reports.contents.form_columns import chosen_columns
from reports.contents.ratings import categories_in, category_risk
from reports.contents.source import RowEntry, Source, unplaced_severities
from reports.document import Cell, Line

# From a rating, and the levels that were written and fit no matrix.
Reader = Callable[[Rating, dict[str, str]], Cell]

_BLANK = blank_rating()


def stage_word(stage: str) -> str:
    return {
        "before": pgettext("column", "before safeguards"),
        "current": pgettext("column", "current"),
        "after": pgettext("column", "after recommendations"),
    }[stage]


def rating_part(source: Source, stage: str) -> Part:
    columns, readers = zip(*_columns(source, stage), strict=True)
    risk_at = next(at for at, each in enumerate(columns) if each.shows == f"{stage}.risk")
    # Rows that are rated alike share their `ratings`.
    known: dict[int, Line] = {}

    def cells(row: RowEntry) -> Line:
        if not (row.unplaced or row.same_as) and (line := known.get(id(row.ratings))):
            return line
        rating, written = row.ratings.get(stage, _BLANK), row.unplaced.get(stage, {})
        line = [read(rating, written) for read in readers]
        if row.same_as:
            referred = source.referred_to(row).ratings.get(stage)
            line[risk_at] = quiet(f"({source.risk_cell(referred['risk'])['text']})") if referred else ""
        elif not row.unplaced:
            known[id(row.ratings)] = line
        return line

    return Part(list(columns), cells)


def _columns(source: Source, stage: str) -> Iterator[tuple[FlatColumn, Reader]]:
    used, names = source.rated[stage], source.category_names

    def column(header: str, part: str, width: float, code: str = "") -> FlatColumn:
        of = f": {names.get(code, code)}" if code not in ("", OVERALL) else ""
        label = header and f"{header}{of} ({stage_word(stage)})"
        return FlatColumn(narrow(label, width, turned=True), f"{stage}.{part}", category=code)

    def risk(rating: Rating, written: dict[str, str]) -> Cell:
        if rating["risk"] is None and "risk" in written:
            return quiet(written["risk"])
        return "" if rating is _BLANK and stage != "current" else source.risk_cell(rating["risk"])

    likelihood = pgettext("column", "Likelihood")
    yield (
        column(likelihood, "likelihood", 10),
        lambda rating, written: rating["likelihood"] or written.get("likelihood", ""),
    )
    for code in source.categories_with(stage, "likelihoods"):
        yield column(likelihood, "likelihoods", 10, code), _of_category("likelihoods", code, source)
    if ":frequency" in used:
        frequency = column(pgettext("column", "Frequency per year"), "frequency", 17)
        yield frequency, lambda rating, written: exact(rating["frequency"]) or written.get("frequency", "")
    for code in source.categories_of(stage):
        yield (
            column(pgettext("column", "Severity"), "severity", 11, code),
            _of_category("severity", code, source),
        )
    for code in source.categories_with(stage, "quantities"):
        yield column("Quantity", "quantities", 19, code), _of_category("quantities", code, source)
    if source.study.risk_matrix.action_limits:
        yield (
            column("Detection rating", "detection", 10),
            lambda rating, written: rating.get("detection") or "",
        )
        yield column("RPN", "rpn", 12), lambda rating, written: exact(rating.get("rpn"))
    yield column(pgettext("column", "Risk"), "risk", 20), risk
    for each in chosen_columns(source):
        for code in categories_in(source, each) if each.id == f"{stage}.risks" else ():
            yield column("", "risks", 20, code), _of_category("risks", code, source)
    if ":fuzzy_risk" in used:
        fuzzy = column(pgettext("column", "Fuzzy risk"), "fuzzy", 13)
        yield fuzzy, lambda rating, written: exact(rating["fuzzy_risk"])


def _of_category(part: str, code: str, source: Source) -> Reader:
    readers: dict[str, Reader] = {
        "likelihoods": lambda rating, written: rating.get("likelihoods", {}).get(code, ""),
        "severity": lambda rating, written: (
            rating["severity"].get(code) or unplaced_severities(written).get(code, "")
        ),
        "quantities": lambda rating, written: exact(rating.get("quantities", {}).get(code)),
        "risks": lambda rating, written: category_risk(source, rating, code),
    }
    return readers[part]
