"""The study's risk matrix and its scales."""

from collections.abc import Iterator
from itertools import pairwise

from django.utils.translation import gettext as _

from hazop.methods.matrix import Likelihood, Severity
from reports.contents import blocks
from reports.contents.blocks import narrow, number, printed, strong, subheading, table, wide
from reports.contents.source import Source
from reports.document import Cell, Line, Section, Table

_MOST_NAMED = 7


def matrix_section(source: Source) -> Section:
    grid, severities, classes = _grid(source), _severities(source), _classes(source)
    likelihoods = source.matrix["likelihoods"]
    limits = [None, *(level["lower_limit"] for level in likelihoods[1:]), None]
    start = [narrow(_("Level"), 14), wide(_("Name"), 35), wide(_("Description"), 70)]

    def scale(*more: list[Cell]) -> Iterator[Line]:
        for level, *cells in zip(likelihoods, *more, strict=True):
            yield [strong(level["code"]), level["name"], level["description"], *cells]

    bands: list[Cell] = [_band(low, high) for low, high in pairwise(limits)]
    for_print = table([*start, narrow(_("Frequency per year"), 42)], scale(bands))
    numbers = [number(limit) for limit in limits]
    columns = [*start, narrow(_("From, per year"), 28), narrow(_("Below, per year"), 28)]
    for_workbook = table(columns, scale(numbers[:-1], numbers[1:]))
    content = [
        *(
            [blocks.note(_("The classes are for the easiest detection."))]
            if "detections" in source.matrix
            else []
        ),
        grid,
        *blocks.titled(subheading(_("Risk classes")), classes),
        *blocks.titled(subheading(source.likelihood_word), blocks.without_empty_columns(for_print)),
        *blocks.titled(subheading(_("Severity")), severities),
        *blocks.titled(subheading(_("Detection")), _detections(source)),
    ]
    sheets = [(_("Risk matrix"), grid), (source.likelihood_word, for_workbook), (_("Severity"), severities)]
    return blocks.section("matrix", content, sheets)


def _named(level: Likelihood | Severity) -> str:
    return f"{level['code']} {level['name']}".strip()


def _grid(source: Source) -> Table:
    matrix = source.matrix
    is_small = len(matrix["likelihoods"]) <= _MOST_NAMED
    columns = [wide(_("Severity"), 32, fixed=True)]
    columns += [
        wide(_named(each) if is_small else each["code"], 28, centred=True, group=source.likelihood_word)
        for each in matrix["likelihoods"]
    ]
    lines: list[Line] = [
        [strong(_named(level)), *(source.risk_cell(code) if code else "–" for code in codes)]
        for level, codes in zip(matrix["severities"], matrix["cells"], strict=True)
    ]
    return table(columns, reversed(lines))


def _severities(source: Source) -> Table:
    levels = source.matrix["severities"]
    columns = [narrow(_("Level"), 14), wide(_("Name"), 32)]
    columns += [wide(name) for name in source.category_names.values()]
    columns.append(narrow(_("Tolerable frequency per year"), 26))
    lines: list[Line] = [
        [
            *(strong(level["code"]), level["name"]),
            *(_description(source, rank, code) for code in source.category_names),
            _tolerable(source, level),
        ]
        for rank, level in enumerate(levels)
    ]
    return blocks.without_empty_columns(table(columns, lines))


def _description(source: Source, rank: int, code: str) -> Cell:
    """With the band of its quantity, where the category has one."""
    text = source.matrix["severities"][rank]["descriptions"].get(code, "")
    category = next((each for each in source.matrix["categories"] if each["code"] == code), None)
    if not category or not category.get("limits"):
        return text
    low, high = [None, *category["limits"], None][rank : rank + 2]
    return {"text": text, "note": f"{_band(low, high, 'q')} {category.get('unit', '')}".strip()}


def _tolerable(source: Source, level: Severity) -> Cell:
    own = [
        (f"{source.category_names.get(code, code)}:", printed(frequency))
        for code, frequency in sorted(level.get("tolerable_frequencies", {}).items())
    ]
    shared = level["tolerable_frequency"]
    return blocks.listed([("", printed(shared)), *own]) if own else number(shared)


def _detections(source: Source) -> Table:
    levels = source.matrix.get("detections", [])
    columns = [narrow(_("Level"), 14), wide(_("Name"))]
    return table(columns, ([strong(each["code"]), each["name"]] for each in levels))


def _classes(source: Source) -> Table:
    meanings = {
        "tolerable": _("Tolerable with the safeguards in place."),
        "moderate": _("Tolerable only if it is as low as reasonably practicable (ALARP)."),
        "intolerable": _("Not tolerable: the risk must be reduced."),
    }
    columns = [narrow(_("Rank"), 16), narrow(_("Class"), 32), wide(_("Meaning"))]
    lines: list[Line] = [
        [blocks.count(rank), source.risk_cell(code), meanings[each["tolerability"]]]
        for rank, (code, each) in enumerate(source.classes.items(), 1)
    ]
    return table(columns, lines)


def _band(low: float | None, high: float | None, letter: str = "f") -> str:
    if low is None:
        return "" if high is None else f"{letter} < {printed(high)}"
    return f"{letter} ≥ {printed(low)}" if high is None else f"{printed(low)} ≤ {letter} < {printed(high)}"
