"""A row's ratings as printed: likelihood, severity and risk, each in one narrow cell."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from hazop.methods.matrix import OVERALL
from hazop.methods.rating import FUZZY_DISAGREES, LIKELIHOOD_DISAGREES, Rating, blank_rating
from reports.contents.blocks import fixed, narrow, printed
from reports.contents.source import Scenario, Source, unplaced_severities
from reports.document import Cell, Column, Line

_MARKS = {LIKELIHOOD_DISAGREES: "*", FUZZY_DISAGREES: "†"}


class PrintedRatings:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._short = _abbreviations(source.category_names)
        self._letters = ("F" if source.is_apr else pgettext("likelihood", "L"), pgettext("severity", "S"))

    def columns(self, stage: str) -> list[Column]:
        source = self._source
        group = {"group": source.stage_names[stage]} if len(source.rated) > 1 else {}
        has_texts = any(stage in row.unplaced for row in source.rows.values())
        is_split = source.categories_of(stage) != [OVERALL]
        return [
            narrow(self._letters[0], 16 if has_texts or ":frequency" in source.rated[stage] else 7, **group),
            narrow(self._letters[1], 15 if has_texts else 11 if is_split else 7, **group),
            narrow(_("Risk"), 17, **group),
        ]

    def cells(self, row: Scenario, stage: str) -> Line:
        written = row.unplaced.get(stage, {})
        if stage not in row.ratings and not written and stage != "current":
            return ["", "", ""]
        rating = row.ratings.get(stage) or blank_rating()
        risk = self._source.risk_cell(rating["risk"])
        if rating["fuzzy_risk"] is not None:
            risk["note"] = fixed(rating["fuzzy_risk"]) + _mark(rating, FUZZY_DISAGREES)
        elif rating["risk"] is None and "risk" in written:
            risk["note"] = _quoted(written["risk"])
        return [self._likelihood(rating, written), self.severity(rating, written), risk]

    def severity(self, rating: Rating, written: dict[str, str]) -> str:
        levels = {code: _quoted(text) for code, text in unplaced_severities(written).items()}
        levels |= rating["severity"]
        if list(levels) == [OVERALL]:
            return levels[OVERALL]
        in_order = dict.fromkeys(code for code in (*self._short, *levels) if code in levels)
        return "\n".join(f"{self._short.get(code, code)} {levels[code]}" for code in in_order)

    def legend(self) -> str:
        source = self._source
        parts = {part for used in source.rated.values() for part in used}
        flags = {
            flag for row in source.rows.values() for each in row.ratings.values() for flag in each["flags"]
        }
        names = [f"{self._letters[0]}: {source.likelihood_word}", f"{self._letters[1]}: {_('Severity')}"]
        if parts & (set(self._short) - {OVERALL}):
            names += [
                f"{short}: {source.category_names[code]}"
                for code, short in self._short.items()
                if code in parts
            ]
        remarks = {
            _("The figure under a likelihood is the frequency per year."): ":frequency" in parts,
            _("The figure under a risk class is the fuzzy value."): ":fuzzy_risk" in parts,
            _("* The frequency lies outside the band of the chosen likelihood."): LIKELIHOOD_DISAGREES
            in flags,
            _("† The fuzzy value is nearer to another class."): FUZZY_DISAGREES in flags,
            _("A level in quotation marks is as it was imported, and fits no level of the matrix."): any(
                row.unplaced for row in source.rows.values()
            ),
        }
        return " ".join(["; ".join(names) + ".", *(text for text, applies in remarks.items() if applies)])

    def _likelihood(self, rating: Rating, written: dict[str, str]) -> Cell:
        frequency = rating["frequency"]
        band = None if frequency is None else self._source.study.risk_matrix.band_of(frequency)
        level = rating["likelihood"] or band or _quoted(written.get("likelihood", ""))
        under = printed(frequency) or _quoted(written.get("frequency", ""))
        return {"text": level + _mark(rating, LIKELIHOOD_DISAGREES), "note": under} if under else level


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
