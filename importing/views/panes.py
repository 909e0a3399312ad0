"""The two panes of a preview: the file's cells, coloured by what they became, and the rows as read."""

from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from hazop.methods.matrix import OVERALL
from hazop.methods.rating import STAGES
from hazop.models import Study
from hazop.services.wording import matrix_in_language
from importing.cells.sheet import Memo, column_letter
from importing.cells.word import CARRIER
from importing.models import Upload
from importing.names import MeaningNames, outcome_names, reason_names, stage_labels
from importing.preview import PAGE_LINES, ROWS_SHOWN, unpacked
from importing.reading.ledger import outcome_of
from importing.reading.meanings import LOPA_FIELDS, RATING_FIELDS, RECOMMENDATION_DETAILS, SAFEGUARD_DETAILS

_KINDS = {
    **dict.fromkeys((*RATING_FIELDS, *LOPA_FIELDS, "category", "matrix"), "rating"),
    **dict.fromkeys(("safeguard", "layer_pfd", *SAFEGUARD_DETAILS), "safeguard"),
    **dict.fromkeys(("recommendation", *RECOMMENDATION_DETAILS), "recommendation"),
}
_MOST_TABS = 60


def cells_pane(upload: Upload, query: QueryDict) -> dict[str, Any]:
    """`at` is a sheet's name. `line` is a row to show, and with `cell`, a column, the place to point at."""
    preview = upload.preview or {}
    extents = [each | {"index": at} for at, each in enumerate(preview.get("extents", []))]
    extents = [each for each in extents if each["rows"] and each["name"] != CARRIER]
    if not extents:
        return {}
    read = [sheet["name"] for sheet in preview["sheets"] if sheet["verdict"] == "worksheet"]
    read += [row["node_title"] for row in preview["rows"][:1]]
    wanted = (each for name in (query.get("at"), *read) for each in extents if each["name"] == name)
    sheet = next(wanted, extents[0])
    line = min(_number(query, "line"), sheet["rows"])
    lines = unpacked(bytes(upload.pages), str(sheet["index"]), line - 1)
    width = max((cell["column"] + 1 for each in lines for cell in each["cells"]), default=1)
    letters = sheet.get("titles") or [*map(column_letter, range(width))]
    warned = {(each["row"], each["column"]) for each in preview["warnings"] if each["sheet"] == sheet["name"]}
    target = (line, query.get("cell", "")) if "cell" in query else None
    names = Memo(MeaningNames().of_fate)
    return {
        "cells": {
            "sheet": sheet,
            "tabs": extents[:_MOST_TABS] if len(extents) > 1 else [],
            "letters": letters,
            "has_merged": any("merged" in cell for each in lines for cell in each["cells"]),
            "lines": [
                each
                | {
                    "cells": _drawn(each, letters, names, warned, target),
                    "is_target": target == (each["row"], ""),
                }
                for each in lines
            ],
            "pager": _pager(line, sheet["rows"], PAGE_LINES),
            "ledger": ledger_lines(preview.get("ledger")),
            "legend": _legend() if preview.get("ledger") else {},
        }
    }


def _drawn(
    line: dict[str, Any],
    letters: list[str],
    names: Memo[str, str],
    warned: set[Any],
    target: tuple[int, str] | None,
) -> list[dict[str, Any]]:
    """Every column of a line, less those that a merged cell covers."""
    filled, cells, column = {cell["column"]: cell for cell in line["cells"]}, [], 0
    width = len(letters)
    while column < width:
        cell, place = filled.get(column, {}), (line["row"], letters[column])
        fate = cell.get("fate", "")
        span = next(
            (at for at in range(1, cell.get("span", 1)) if column + at in filled), cell.get("span", 1)
        )
        outcome = outcome_of(fate) if fate else ""
        kind = _KINDS.get(fate, "outline") if outcome == "field" else outcome
        about = {
            "kind": kind,
            "name": fate and names[fate],
            "is_warned": place in warned,
            "is_target": place == target,
        }
        cells.append(cell | about | {"span": min(span, width - column)})
        column += span
    return cells


def _legend() -> dict[str, str]:
    outcomes = outcome_names()
    return {
        "outline": _("Scenarios"),
        "rating": _("Ratings"),
        "safeguard": _("Safeguards"),
        "recommendation": _("Recommendations"),
        **{each: outcomes[each] for each in ("extra", "note", "passed_over")},
    }


def ledger_lines(totals: dict[str, Any] | None) -> dict[str, Any] | None:
    if totals is None:
        return None
    reasons = reason_names()
    return {
        "cells": totals["cells"],
        "outcomes": [(name, totals[each]) for each, name in outcome_names().items() if totals[each]],
        "reasons": [(reasons[each], count) for each, count in totals["reasons"].items()],
    }


def rows_pane(upload: Upload, query: QueryDict) -> dict[str, Any]:
    """`first` is the count of a row to show."""
    preview = upload.preview or {}
    if not preview.get("counts") or not preview["counts"]["row"]:
        return {}
    study, count = preview["study"], preview["counts"]["row"]
    pager = _pager(min(_number(query, "first"), count), count, ROWS_SHOWN)
    start = pager["first"] - 1
    rows = unpacked(bytes(upload.pages), "rows", start)[start % PAGE_LINES :][:ROWS_SHOWN] or preview["rows"]
    matrix = matrix_in_language(study["matrix_definition"])
    form = Study(method=study["method"], form=study.get("form") or {}).current_form()
    used = {stage for row in rows for stage in (*row["ratings"], *row["unplaced_levels"])}
    stages = [stage for stage in STAGES if stage in used]
    return {
        "rows": {
            "lines": [row | {"rated": [_rating(row, stage, matrix) for stage in stages]} for row in rows],
            "stages": [_("Risk")] if stages == ["current"] else [*map(stage_labels().get, stages)],
            "labels": {name: form.label(name) for name in form.built_in},
            "pager": pager,
        }
    }


def _number(query: QueryDict, name: str) -> int:
    typed = query.get(name, "").strip()
    return max(int(typed), 1) if typed.isascii() and typed.isdecimal() and len(typed) < 10 else 1


def _pager(line: int, count: int, size: int) -> dict[str, int]:
    first = (line - 1) // size * size + 1
    last = min(first + size - 1, count)
    return {
        "first": first,
        "last": last,
        "count": count,
        "before": max(first - size, 0),
        "after": (last + 1) * (last < count),
    }


def _rating(row: dict[str, Any], stage: str, matrix: Any) -> dict[str, Any] | None:
    rating, unplaced = row["ratings"].get(stage, {}), row["unplaced_levels"].get(stage, {})
    if not (rating or unplaced):
        return None
    classes = {each["code"]: each for each in matrix["classes"]}
    categories = {each["code"]: f"{each['name']} " for each in matrix["categories"]} | {OVERALL: ""}
    severities = (categories[name] + code for name, code in rating.get("severity", {}).items())
    return {
        **rating,
        "severity": ", ".join(severities),
        "risk": classes.get(rating.get("risk")),
        "unplaced": list(unplaced.values()),
    }
