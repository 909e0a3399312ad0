"""Between a stored preview and the form that corrects it. A blank field leaves a thing to be guessed."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from hazop.methods.matrix import OVERALL
from hazop.methods.rating import STAGES
from hazop.methods.text import fold
from hazop.models import Study
from hazop.services.wording import matrix_in_language, preset_labels
from importing.labels import label_of, meaning_groups, verdict_labels
from importing.models import Upload
from importing.reading import Choices
from importing.reading.meanings import Meaning
from importing.wording import stage_labels, worded

AS_TEXT = "\u2205"
# Django takes 1,000 fields in a form, and a column needs two, a level two and a sheet four.
_MOST_COLUMNS = 150
_MOST_SHEETS = 100
_WARNINGS_SHOWN = 3
_ENCODINGS = ("utf-8", "cp1252", "cp850", "mac_roman", "cp1250", "cp1251", "utf-16")


def choices_from(form: QueryDict, before: Choices) -> Choices:
    """Raises ReadError."""

    def pairs(name: str) -> dict[str, str]:
        return dict(zip(form.getlist(f"{name}_name"), form.getlist(name), strict=False))

    def over(known: dict[str, Any], sent: dict[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in (known | sent).items() if value != ""}

    rows = {
        name: int(row) if row.isdecimal() and len(row) < 8 else row for name, row in pairs("header").items()
    }
    levels = {
        axis: over(
            {fold(text): code for text, code in before.levels.get(axis, {}).items()},
            {fold(text): None if code == AS_TEXT else code for text, code in pairs(axis).items()},
        )
        for axis in ("likelihood", "severity")
    }
    sheets = form.getlist("sheet") if form.getlist("sheet") != form.getlist("sheet_was") else before.sheets
    if sheets is not None:
        # Naming a sheet's header asks for that sheet.
        sheets = [*sheets, *(name for name, row in rows.items() if row and name not in before.header_rows)]
    matrix = form.get("matrix") or None
    return replace(
        before,
        sheets=sheets,
        header_rows=over(before.header_rows, rows),
        columns=over(before.columns, pairs("column")),
        matrix=matrix,
        # Codes of one matrix mean nothing in another.
        levels=levels if matrix == before.matrix else {},
        method=form.get("method") or None,  # type: ignore[arg-type]
        day_first={"day": True, "month": False}.get(form.get("dates", "")),
        encoding=form.get("encoding") or None,
    )


def preview_context(upload: Upload) -> dict[str, Any]:
    preview, choices = upload.preview or {}, Choices.from_json(upload.choices)
    study, verdicts = preview.get("study"), verdict_labels()
    sheets = [sheet for sheet in preview.get("sheets", ()) if sheet["verdict"] != "empty"][:_MOST_SHEETS]
    context: dict[str, Any] = {
        "preview": preview,
        "choices": choices,
        "problem": preview.get("problem") and worded(preview["problem"]),
        "warning_groups": grouped(preview.get("warnings", [])),
        "sheets": [
            sheet
            | {"label": verdicts[sheet["verdict"]], "chosen_row": choices.header_rows.get(sheet["name"])}
            for sheet in sheets
        ],
        "meaning_groups": meaning_groups(),
        "presets": preset_labels(),
        "methods": dict(Study.Method.choices),
        "encodings": _ENCODINGS,
        "as_text": AS_TEXT,
    }
    context["columns"] = _columns(sheets, choices, context["meaning_groups"])
    context["has_dates"] = any(column["meaning"] == "due" for column in context["columns"])
    if study:
        matrix = matrix_in_language(study["matrix_definition"])
        context["scales"] = _scales(preview["levels"], matrix, choices)
        used = {stage for row in preview["rows"] for stage in (*row["ratings"], *row["unplaced_levels"])}
        stages = [stage for stage in STAGES if stage in used]
        context["stages"] = [_("Risk")] if stages == ["current"] else [*map(stage_labels().get, stages)]
        context["rows"] = [
            row | {"rated": [_rating(row, stage, matrix) for stage in stages]} for row in preview["rows"]
        ]
    return context


def grouped(warnings: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """By kind, so that a hundred of one kind cannot bury another."""
    by_code = defaultdict(list)
    for warning in warnings:
        by_code[warning["code"]].append(worded(warning))
    return [{"first": each[:_WARNINGS_SHOWN], "rest": each[_WARNINGS_SHOWN:]} for each in by_code.values()]


def _columns(sheets: list[Any], choices: Choices, groups: dict[str, dict[str, str]]) -> list[dict[str, Any]]:
    """A correction goes by a column's name, so it holds for every sheet."""
    labels = {meaning: label for group in groups.values() for meaning, label in group.items()}
    read = [sheet for sheet in sheets if sheet["verdict"] == "worksheet"] or sheets
    columns: dict[str, dict[str, Any]] = {}
    for column in (column for sheet in read for column in sheet["columns"]):
        meaning = Meaning.parse(column["meaning"]) or Meaning("extra")
        chosen = choices.columns.get(column["name"]) and str(Meaning.parse(choices.columns[column["name"]]))
        shown = {"label": label_of(meaning, labels), "chosen": chosen, "listed": chosen in labels}
        known = columns.setdefault(column["name"], column | shown)
        known["samples"] = known["samples"] or column["samples"]
    return list(columns.values())[:_MOST_COLUMNS]


def _scales(levels: list[Any], matrix: Any, choices: Choices) -> list[dict[str, Any]]:
    scales = []
    axes = (("likelihood", "likelihoods", _("Likelihood")), ("severity", "severities", _("Severity")))
    for axis, name, title in axes:
        labels = {level["code"]: f"{level['code']} · {level['name']}".strip(" ·") for level in matrix[name]}
        chosen = {fold(text): code or AS_TEXT for text, code in choices.levels.get(axis, {}).items()}
        texts = [
            level | {"label": labels.get(level["code"]), "chosen": chosen.get(fold(level["text"]))}
            for level in levels
            if level["axis"] == axis
        ]
        if texts:
            scales.append({"axis": axis, "title": title, "levels": texts, "labels": labels})
    return scales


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
