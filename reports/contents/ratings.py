"""The parts of a rating as printed, each in one narrow cell."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from hazop import form
from hazop.methods.matrix import OVERALL
from hazop.methods.rating import (
    FUZZY_DISAGREES,
    LIKELIHOOD_DISAGREES,
    SEVERITY_DISAGREES,
    Rating,
    blank_rating,
    by_category,
    governing,
    severities,
)
from reports.contents.blocks import fixed, narrow, printed
from reports.contents.source import RowEntry, Source, unplaced_severities
from reports.document import Cell, Column

_MARKS = {LIKELIHOOD_DISAGREES: "*", FUZZY_DISAGREES: "†", SEVERITY_DISAGREES: "‡"}
_WIDTHS = {"risk": 17, "risks": 17, "frequency": 12, "quantities": 14, "fuzzy": 9, "rpn": 9}
_NEEDS = {"frequency": ":frequency", "fuzzy": ":fuzzy_risk"}
_SINGULAR = {"likelihoods": "likelihood", "severities": "severity", "risks": "risk"}
_BLANK = blank_rating()


class PrintedColumn(NamedTuple):
    of: form.Column
    heading: Column
    cell: Callable[[RowEntry], Cell]


def category_label(source: Source, column: form.Column, code: str, name: str) -> str:
    """For one of the columns that a part by category stands for."""
    unit = next((each.get("unit") for each in source.matrix["categories"] if each["code"] == code), "")
    name += f" ({unit})" if unit and column.part == "quantities" else ""
    if column.label != source.form.built_in[column.id].label:
        return f"{column.label} {name}"
    return (
        f"{source.form.label(f'{column.stage}.{_SINGULAR[column.part]}')} {name}"
        if column.part in _SINGULAR
        else name
    )


def categories_in(source: Source, column: form.Column) -> list[str]:
    if column.part in ("likelihoods", "quantities"):
        return source.categories_with(column.stage, column.part)
    used = {*source.categories_of(column.stage), *source.categories_with(column.stage, "quantities")}
    return [code for code in source.category_names if code in used - {OVERALL}]


def category_risk(source: Source, rating: Rating, code: str) -> Cell:
    found = (each for each in by_category(source.study.risk_matrix, rating) if each.category == code)
    return next((source.risk_cell(each.risk) for each in found), "")


class PrintedRatings:
    def __init__(self, source: Source) -> None:
        self._source, self._matrix = source, source.study.risk_matrix
        self._short = _abbreviations(source.category_names)

    def columns(self, column: form.Column, chosen: Sequence[form.Column]) -> Iterator[PrintedColumn]:
        source, stage, part = self._source, column.stage, column.part
        usual = source.form.built_in[column.id]
        is_asked_for = not column.when_used and (usual.when_used or column.label != usual.label)
        is_used = stage in source.rated and (part not in _NEEDS or _NEEDS[part] in source.rated[stage])
        if not (is_used or (is_asked_for and not column.by_category)):
            return
        group = {"group": source.stage_names[stage]}
        if column.by_category:
            for code in categories_in(source, column):
                label = category_label(source, column, code, self._short[code])
                heading = narrow(label, _WIDTHS.get(part, 7), **group)
                yield PrintedColumn(column, heading, self._category_reader(stage, part, code))
            return
        is_split = part == "severity" and is_used and source.categories_of(stage) != [OVERALL]
        if is_split and any(each.id == f"{stage}.severities" for each in chosen):
            part, is_split = "governing_severity", False
        read = getattr(self, f"_{part}")

        def cell(row: RowEntry) -> Cell:
            if row.same_as:
                rating = source.referred_to(row).ratings.get(stage)
                return self._referred(rating) if part == "risk" and (rating or stage == "current") else ""
            written = row.unplaced.get(stage, {})
            is_rated = stage in row.ratings or written or stage == "current"
            return read(row.ratings.get(stage, _BLANK), written) if is_rated else ""

        yield PrintedColumn(
            column, narrow(column.label, _WIDTHS.get(part, 11 if is_split else 7), **group), cell
        )

    def legend(self, columns: Sequence[PrintedColumn], *, is_folded: bool) -> str:
        source = self._source
        parts = {part for used in source.rated.values() for part in used}
        parts |= {part.rpartition(":")[2] for part in parts}
        rows = source.printed_rows.values()
        flags = {flag for row in rows for each in row.ratings.values() for flag in each["flags"]}
        names = {each.of.label: each.of.title for each in columns if each.of.title and len(each.of.label) < 4}
        if parts & (set(self._short) - {OVERALL}):
            names |= {
                short: source.category_names[code] for code, short in self._short.items() if code in parts
            }
        remarks = {
            _("The figure under a likelihood is the frequency per year."): is_folded
            and ":frequency" in parts,
            _("The figure under a risk class is the fuzzy value."): is_folded and ":fuzzy_risk" in parts,
            _("* The frequency lies outside the band of the chosen likelihood."): LIKELIHOOD_DISAGREES
            in flags,
            _("† The fuzzy value is nearer to another class."): FUZZY_DISAGREES in flags,
            _("‡ A typed level differs from that of its quantity. The worse is shown."): SEVERITY_DISAGREES
            in flags,
            _("A class in brackets is that of the row referred to."): any(row.same_as for row in rows),
            _("A level in quotation marks is as it was imported, and fits no level of the matrix."): any(
                row.unplaced for row in rows
            ),
        }
        key = "; ".join(f"{short}: {name}" for short, name in names.items())
        return " ".join([*[f"{key}."] * bool(key), *(text for text, applies in remarks.items() if applies)])

    def _category_reader(self, stage: str, part: str, code: str) -> Callable[[RowEntry], Cell]:
        def cell(row: RowEntry) -> Cell:
            rating = row.ratings.get(stage, _BLANK)
            if part == "risks":
                return category_risk(self._source, rating, code)
            if part == "quantities":
                return printed(rating.get("quantities", {}).get(code))
            levels = (
                severities(self._matrix, rating) if part == "severities" else rating.get("likelihoods", {})
            )
            return levels.get(code, "")

        return cell

    def _likelihood(self, rating: Rating, written: dict[str, str]) -> Cell:
        band = None if rating["frequency"] is None else self._matrix.band_of(rating["frequency"])
        level = rating["likelihood"] or band or _quoted(written.get("likelihood", ""))
        return level + _mark(rating, LIKELIHOOD_DISAGREES)

    def _frequency(self, rating: Rating, written: dict[str, str]) -> Cell:
        return printed(rating["frequency"]) or _quoted(written.get("frequency", ""))

    def _severity(self, rating: Rating, written: dict[str, str]) -> Cell:
        levels = {code: _quoted(text) for code, text in unplaced_severities(written).items()}
        levels |= severities(self._matrix, rating)
        if list(levels) == [OVERALL]:
            return levels[OVERALL] + _mark(rating, SEVERITY_DISAGREES)
        in_order = dict.fromkeys(code for code in (*self._short, *levels) if code in levels)
        listed = "\n".join(f"{self._short.get(code, code)} {levels[code]}" for code in in_order)
        return listed + _mark(rating, SEVERITY_DISAGREES)

    def _governing_severity(self, rating: Rating, written: dict[str, str]) -> Cell:
        level = governing(self._matrix, rating).severity
        return level + _mark(rating, SEVERITY_DISAGREES) if level else self._severity(rating, written)

    def _detection(self, rating: Rating, written: dict[str, str]) -> Cell:
        return rating.get("detection") or _quoted(written.get("detection", ""))

    def _rpn(self, rating: Rating, written: dict[str, str]) -> Cell:
        return str(rating.get("rpn") or "")

    def _risk(self, rating: Rating, written: dict[str, str]) -> Cell:
        risk = self._source.risk_cell(rating["risk"])
        return (
            risk | {"note": _quoted(written["risk"])}
            if rating["risk"] is None and "risk" in written
            else risk
        )

    def _referred(self, rating: Rating | None) -> Cell:
        cell = self._source.risk_cell(rating["risk"] if rating else None)
        return cell | {"text": f"({cell['text']})"}

    def _fuzzy(self, rating: Rating, written: dict[str, str]) -> Cell:
        return fixed(rating["fuzzy_risk"]) + _mark(rating, FUZZY_DISAGREES)


def _mark(rating: Rating, flag: str) -> str:
    return _MARKS[flag] if flag in rating["flags"] else ""


def _quoted(text: str) -> str:
    return f"“{text}”" if text else ""


def _abbreviations(names: dict[str, str]) -> dict[str, str]:
    """The shortest starts of the names, of two letters or more, that tell them all apart."""
    for length in range(2, 6):
        short = {code: name[:length].strip() for code, name in names.items()}
        if len(set(short.values())) == len(short):
            return short
    return names
