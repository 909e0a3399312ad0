"""Between a stored preview and the form that corrects it. A blank field leaves a thing to be guessed."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from hazop.methods.text import fold
from hazop.services.wording import matrix_in_language, preset_labels
from hazop.study_methods import method_choices
from importing.messages import worded
from importing.models import Upload
from importing.names import MeaningNames
from importing.reading import Choices
from importing.reading.meanings import Meaning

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
    return replace(
        before,
        sheets=sheets,
        header_rows=over(before.header_rows, rows),
        columns=over(before.columns, pairs("column")),
        matrix=form.get("matrix") or None,
        levels=levels,
        method=form.get("method") or None,
        keep_numbers=False if form.get("numbers") == "afresh" else None,
        day_first={"day": True, "month": False}.get(form.get("dates", "")),
        encoding=form.get("encoding") or None,
    )


def preview_context(upload: Upload) -> dict[str, Any]:
    preview, choices = upload.preview or {}, Choices.from_json(upload.choices)
    study, verdicts, names = preview.get("study"), _verdict_names(), MeaningNames()
    sheets = [sheet for sheet in preview.get("sheets", ()) if sheet["verdict"] != "empty"][:_MOST_SHEETS]
    context: dict[str, Any] = {
        "preview": preview,
        "choices": choices,
        "problem": preview.get("problem") and worded(preview["problem"]),
        "warning_groups": grouped([*map(worded, preview.get("warnings", []))]),
        "sheets": [
            sheet
            | {"label": verdicts[sheet["verdict"]], "chosen_row": choices.header_rows.get(sheet["name"])}
            for sheet in sheets
        ],
        "meaning_groups": names.by_group(),
        "presets": preset_labels(),
        "methods": dict(method_choices()),
        "encodings": _ENCODINGS,
        "as_text": AS_TEXT,
    }
    context["columns"] = _columns(sheets, choices, names)
    context["has_dates"] = any(column["meaning"] == "due" for column in context["columns"])
    if study:
        matrix = matrix_in_language(study["matrix_definition"])
        context["scales"] = _scales(preview["levels"], matrix, choices)
        context["keeps_numbers"] = "numbering" in (study.get("form") or {})
        context["has_numbers"] = any(column["meaning"].endswith("number") for column in context["columns"])
        context["drawn_matrix"] = _drawn(matrix) if preview["levels"] or not study["matrix"] else None
    return context


def grouped(warnings: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Worded ones by kind, so that a hundred of one kind cannot bury another."""
    by_code = defaultdict(list)
    for warning in warnings:
        by_code[warning["code"]].append(warning)
    return [{"first": each[:_WARNINGS_SHOWN], "rest": each[_WARNINGS_SHOWN:]} for each in by_code.values()]


def _columns(sheets: list[Any], choices: Choices, names: MeaningNames) -> list[dict[str, Any]]:
    """A correction goes by a column's name, so it holds for every sheet."""
    offered = {meaning for group in names.by_group().values() for meaning in group}
    read = [sheet for sheet in sheets if sheet["verdict"] == "worksheet"] or sheets
    columns: dict[str, dict[str, Any]] = {}
    for column in (column for sheet in read for column in sheet["columns"]):
        meaning = Meaning.parse(column["meaning"]) or Meaning("extra")
        chosen = choices.columns.get(column["name"]) and str(Meaning.parse(choices.columns[column["name"]]))
        shown = {"label": names.of(meaning), "chosen": chosen, "listed": chosen in offered}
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


def _drawn(matrix: Any) -> dict[str, Any]:
    classes = {each["code"]: each for each in matrix["classes"]}
    lines = [
        (level, [*map(classes.get, cells)])
        for level, cells in zip(matrix["severities"], matrix["cells"], strict=True)
    ]
    return {"likelihoods": matrix["likelihoods"], "lines": lines[::-1]}


def _verdict_names() -> dict[str, str]:
    return {
        "worksheet": _("Read as a worksheet"),
        "hidden": _("Hidden in the workbook"),
        "no_header": _("No header found"),
        "no_rows": _("Nothing under its header"),
        "summary": _("Looks like a summary or a template"),
        "not_chosen": _("Left out"),
        "matrix": _("Draws a risk matrix"),
    }
