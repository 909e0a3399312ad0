"""The whole worksheet as one table, in the canonical form of docs/import.md so that it imports back."""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from hazop.methods.matrix import OVERALL
from hazop.methods.presets import PRESETS
from hazop.methods.rating import blank_rating
from hazop.models import CRITERIA, Deviation, Study
from hazop.services.cleaning import LONGEST_TEXT
from reports.contents.blocks import day, narrow, table, wide
from reports.contents.source import DeviationEntry, Scenario, Source, unplaced_severities
from reports.document import Cell, Column, Line, Rich, Sheet, rich

# Columns that go together, and the function that gives a row's cells for them.
Part = tuple[list[Column], Callable[[Scenario], Sequence[Cell]]]

_NODE_DETAILS = ("design_intent", "boundaries", "operating_conditions", "drawings")
_STUDY_DETAILS = ("title", "scope", "site", "team", "assumptions", "method", "matrix")
_NODE, _DEVIATION, _CAUSE = 1, 2, 3
_BLANK = blank_rating()


def flat_worksheet(source: Source, more: Sequence[Part] = ()) -> Sheet:
    parts = [
        _texts(source),
        _safeguards(source),
        *(_ratings(source, stage) for stage in source.rated if stage != "after"),
        _recommendations(source),
        *([_ratings(source, "after")] if "after" in source.rated else []),
        _remarks(source),
        *more,
    ]
    columns = [
        narrow(pgettext("column", "Position"), 18, centred=False),
        wide(source.node_word, 28),
        wide(source.deviation_word, 30),
        wide(pgettext("column", "Cause"), 48),
        *(column for part in parts for column in part[0]),
    ]
    lines = list(_lines(source, [part[1] for part in parts], len(columns)))
    columns += [wide(label, hidden=True) for label in _outline_labels()]
    if lines:
        lines[0][-len(_STUDY_DETAILS) :] = [getattr(source.study, name) for name in _STUDY_DETAILS]
        lines[0][-1] = _matrix(source.study)
    return {"name": _("Worksheet"), "table": table(columns, lines)}


def _matrix(study: Study) -> str:
    """A preset's name alone would bring the rows back on the wrong matrix, if the team has edited theirs."""
    if study.matrix_definition == PRESETS[study.matrix]():
        return study.matrix
    carried = json.dumps({"preset": study.matrix, "definition": study.matrix_definition}, ensure_ascii=False)
    # With no matrix named, the import warns that it has guessed one.
    return carried if len(carried) <= LONGEST_TEXT else ""


def in_list(cells: Sequence[Cell]) -> Cell:
    """One item stands as it is, so a number stays a number. Lists side by side keep in step by bullets."""
    if not any(cells):
        return ""
    if len(cells) == 1 and not _as_text(cells[0]).startswith("•"):
        return cells[0]
    return "\n".join([f"• {_as_text(cell)}".replace("\n", "\n  ").rstrip() for cell in cells])


def exact(value: float | None) -> Cell:
    return "" if value is None else {"number": value}


def yes_or_no(answer: bool) -> str:
    return pgettext("answer", "yes") if answer else pgettext("answer", "no")


def _as_text(cell: Cell) -> str:
    if isinstance(cell, dict):
        return cell["date"] if "date" in cell else repr(cell["number"])
    return cell or ""


def _outline_labels() -> list[str]:
    return [
        pgettext("column", "Guide word"),
        pgettext("column", "Parameter"),
        pgettext("column", "No credible cause"),
        pgettext("column", "Deviation notes"),
        pgettext("column", "Design intent"),
        pgettext("column", "Boundaries"),
        pgettext("column", "Operating conditions"),
        pgettext("column", "Drawings"),
        pgettext("column", "Study title"),
        pgettext("column", "Study scope"),
        pgettext("column", "Study site"),
        pgettext("column", "Study team"),
        pgettext("column", "Study assumptions"),
        pgettext("column", "Study method"),
        pgettext("column", "Study matrix"),
    ]


def _lines(source: Source, readers: list[Callable[[Scenario], Sequence[Cell]]], width: int) -> list[Line]:
    """Each line starts with its parents covered. The first line under a parent then gets its text."""
    lines: list[Line] = []
    empty = [""] * (width + len(_outline_labels()))
    remarks = {
        Deviation.Status.NO_CREDIBLE_CAUSE.value: pgettext("cause", "(No credible cause)"),
        Deviation.Status.OPEN.value: pgettext("cause", "(Not examined)"),
    }

    def close(first: int, column: int, number: str, text: str) -> None:
        if first == len(lines):
            lines.append([number, *[None] * column, *empty[column + 1 :]])
        lines[first][column] = {"text": text, "down": len(lines) - first} if len(lines) > first + 1 else text

    for node in source.nodes:
        node_start = len(lines)
        for deviation in node.deviations:
            deviation_start = len(lines)
            for cause in deviation.causes:
                cause_start = len(lines)
                for row in cause.rows:
                    line: Line = [row.number, None, None, None]
                    for read in readers:
                        line += read(row)
                    line += empty[width:]
                    lines.append(line)
                close(cause_start, _CAUSE, cause.number, cause.text)
            close(deviation_start, _DEVIATION, deviation.number, deviation.text)
            lines[deviation_start][width : width + 4] = _deviation_details(deviation)
            if not deviation.causes:
                lines[-1][_CAUSE] = {"text": remarks.get(deviation.status, ""), "style": "quiet"}
        close(node_start, _NODE, node.number, node.record.title)
        lines[node_start][width + 4 : width + 8] = [getattr(node.record, name) for name in _NODE_DETAILS]
    return lines


def _deviation_details(deviation: DeviationEntry) -> Line:
    is_closed = deviation.status == Deviation.Status.NO_CREDIBLE_CAUSE
    return [deviation.guide_word, deviation.parameter, yes_or_no(True) if is_closed else "", deviation.notes]


def _texts(source: Source) -> Part:
    consequence = wide(source.consequence_word, 52)
    if source.is_apr or any(row.detection for row in source.rows.values()):
        detection = wide(pgettext("column", "Detection"), 32)
        return [consequence, detection], lambda row: (row.consequence, row.detection)
    return [consequence], lambda row: (row.consequence,)


def _remarks(source: Source) -> Part:
    labels = {"alarp": pgettext("column", "ALARP note"), "notes": pgettext("column", "Notes")}
    names = [name for name in labels if any(getattr(row, name) for row in source.rows.values())]
    columns = [wide(labels[name], 36) for name in names]
    columns += [wide(f"Extra: {name}", 30) for name in source.extra_columns]
    return (
        columns,
        lambda row: (
            [getattr(row, name) for name in names]
            + [row.extra.get(name, "") for name in source.extra_columns]
        ),
    )


def _safeguards(source: Source) -> Part:
    answers = {answer: yes_or_no(answer) for answer in (True, False)}
    details = (pgettext("column", "Safeguard tag"), "PFD", pgettext("column", "Is IPL"))
    items = {
        each.id: (each.text, each.tag, exact(each.pfd), answers[len(each.criteria) == len(CRITERIA)])
        for each in source.safeguards.values()
    }
    if not any(each.criteria for each in source.safeguards.values()):
        items = {key: (*item[:3], "") for key, item in items.items()}
    columns = [wide(pgettext("column", "Safeguards"), 50), *(wide(each, 24, hidden=True) for each in details)]
    lists = parallel_lists(items, len(columns))
    return columns, lambda row: lists(row.safeguards)


def _recommendations(source: Source) -> Part:
    details = (
        pgettext("column", "Owner"),
        pgettext("column", "Due date"),
        pgettext("column", "Status"),
        pgettext("column", "Response"),
    )
    # The reader takes the number off again. After a colon it would take a leading digit for a decimal.
    items = {
        each.id: (
            f"R{each.number}{' -' if each.text[:1].isdigit() else ':'} {each.text}",
            *(each.owner, day(each.due), source.status_names[each.status], each.response),
        )
        for each in source.recommendations.values()
    }
    columns = [wide(pgettext("column", "Recommendations"), 52)]
    columns += [wide(each, 24, hidden=True) for each in details]
    lists = parallel_lists(items, len(columns))
    return columns, lambda row: lists(row.recommendations)


def parallel_lists(items: dict[int, Any], width: int) -> Callable[[tuple[int, ...]], Sequence[Cell]]:
    in_one_cell = cache(in_list)
    texts = {key: tuple(map(_as_text, item)) for key, item in items.items()}

    @cache
    def lists(ids: tuple[int, ...]) -> Sequence[Cell]:
        if len(ids) > 1:
            return [*map(in_one_cell, zip(*map(texts.__getitem__, ids), strict=True))]
        return [in_list([cell]) for cell in items[ids[0]]] if ids else [""] * width

    return lists


def _ratings(source: Source, stage: str) -> Part:
    categories = source.categories_of(stage)
    has_frequency, has_fuzzy = (part in source.rated[stage] for part in (":frequency", ":fuzzy_risk"))
    risks: dict[str | None, Rich] = {code: source.risk_cell(code) for code in (None, *source.classes)}

    def cells(row: Scenario) -> Line:
        rating = row.ratings.get(stage, _BLANK)
        written = row.unplaced.get(stage, {})
        severities = unplaced_severities(written) | rating["severity"] if written else rating["severity"]
        line: Line = [rating["likelihood"] or written.get("likelihood", "")]
        if has_frequency:
            line.append(exact(rating["frequency"]) or written.get("frequency", ""))
        line += [severities.get(category, "") for category in categories]
        if rating["risk"] is None and "risk" in written:
            line.append(rich(written["risk"]) | {"style": "quiet"})
        else:
            line.append("" if rating is _BLANK and stage != "current" else risks[rating["risk"]])
        if has_fuzzy:
            line.append(exact(rating["fuzzy_risk"]))
        return line

    return list(_rating_columns(source, stage)), cells


def _rating_columns(source: Source, stage: str) -> Iterator[Column]:
    name = {
        "before": pgettext("column", "before safeguards"),
        "current": pgettext("column", "current"),
        "after": pgettext("column", "after recommendations"),
    }[stage]

    def column(label: str, width: float) -> Column:
        return narrow(f"{label} ({name})", width, turned=True)

    yield column(pgettext("column", "Likelihood"), 10)
    if ":frequency" in source.rated[stage]:
        yield column(pgettext("column", "Frequency per year"), 17)
    severity = pgettext("column", "Severity")
    for code in source.categories_of(stage):
        yield column(
            severity if code == OVERALL else f"{severity}: {source.category_names.get(code, code)}", 11
        )
    yield column(pgettext("column", "Risk"), 20)
    if ":fuzzy_risk" in source.rated[stage]:
        yield column(pgettext("column", "Fuzzy risk"), 13)
