"""A list of actions beside the worksheets, which often cite them only by number."""

import re
from collections.abc import Iterator

from hazop.methods.text import fold
from importing.problems import Warnings
from importing.reading.column import Column, having
from importing.reading.columns import read_columns
from importing.reading.meanings import RECOMMENDATION_DETAILS
from importing.reading.references import digits_of
from importing.reading.registers import Registers, complete
from importing.reading.result import SheetReading
from importing.reading.row_details import DetailReader
from importing.reading.sheets import Candidate
from importing.reading.side_tables import claim_header, side_tables
from importing.reading.study import Recommendation, Row, Study
from importing.reading.tables import SourceTable
from importing.reading.worksheet import Worksheet

_ONLY_NUMBERS = re.compile(r"(?:[^\W\d]{0,7}[-. #]{0,2}\d[\d./-]{0,12}(?:[,;&\s]+|$))+")


def find_action_lists(
    candidates: list[Candidate], worksheets: list[Worksheet], shown: list[SheetReading]
) -> list[SourceTable]:
    """Where there are any, a worksheet's column of bare numbers of actions holds its recommendations."""
    tables = [*side_tables(candidates, _lists_actions)]
    for _, columns in worksheets if tables else ():
        for column in () if having(columns, "recommendation") else columns:
            if column.sense == "recommendation_number" and not column.is_chosen:
                column.becomes("recommendation")
                for each in (each for sheet in shown for each in sheet.columns if each.name == column.name):
                    each.meaning = column.field
    return tables


def _lists_actions(senses: set[str]) -> bool:
    is_detailed = "recommendation" in senses and senses & {"number", "item", *RECOMMENDATION_DETAILS}
    is_numbered = "recommendation_number" in senses or ("number" in senses and senses & {"owner", "due"})
    return bool(is_detailed or (is_numbered and "description" in senses))


def read_action_lists(
    study: Study, tables: list[SourceTable], day_first: bool | None, warnings: Warnings
) -> None:
    """Completes the study's recommendations."""
    if not (tables and study.recommendations):
        return
    _split_numbers(study)
    known = {key: each for each in reversed(study.recommendations) for key in _keys(each)}
    numbered = {key: each for each in study.recommendations for key in (each.number, each.label) if key}
    for table in tables:
        columns, count = _columns(table), 0
        for index, action in _actions(Worksheet(table, columns), day_first, warnings):
            found = [known[key] for key in _keys(action) if key in known]
            cited = next((each for each in found if _is_bare(each) or _words(each) == _words(action)), None)
            if cited is None:
                at = having(columns, "recommendation")[0].index
                warnings.add("action_not_cited", table.place(index, at), text=action.text[:200])
                continue
            cited.text = action.text if _is_bare(cited) else cited.text
            # Two actions must not come to share a number.
            if numbered.setdefault(action.number or action.label, cited) is not cited:
                action.number, action.label = None, ""
            complete(cited, action)
            count += 1
            for column in columns:
                if table.lines[index][column.index] and column.field != "ignore":
                    table.settle(index, column.index, column.field)
        if count:
            warnings.add("actions_joined", table.heading_place(0)._replace(column=""), count=count)
            claim_header(table)


def _columns(table: SourceTable) -> list[Column]:
    columns = read_columns(table, {}, Warnings())
    meanings = {"description": "recommendation", "date": "due"}
    meanings |= dict.fromkeys(("number", "item", "recommendation_number"), "recommendation_number")
    meanings |= {field: field for field in ("recommendation", "owner", "due", "status", "response")}
    seen = set()
    for column in sorted(
        columns, key=lambda each: each.sense not in ("recommendation", *RECOMMENDATION_DETAILS)
    ):
        field = (
            "recommendation_number" if column.field == "recommendation_number" else meanings.get(column.sense)
        )
        column.becomes(field if field and field not in seen else "ignore")
        seen.add(field)
    return columns


def _actions(
    worksheet: Worksheet, day_first: bool | None, warnings: Warnings
) -> Iterator[tuple[int, Recommendation]]:
    apart = Study("", "", None, {})  # type: ignore[typeddict-item]
    reader = DetailReader(worksheet, Registers(apart, warnings), day_first, warnings)
    for index, line in enumerate(worksheet.table.lines):
        row = Row()
        reader.read(row, index, [line])
        for at in row.recommendations:
            action = apart.recommendations[at]
            # What could not be read, such as "next stop" for a date, has no row to stay in.
            left = (f"{name}: {text}" for name, text in row.extra.items())
            action.response = "\n".join(filter(None, (action.response, *left)))
            yield index, action


def _split_numbers(study: Study) -> None:
    """ "1, 4" cites two."""
    records = study.recommendations
    several = {at: _numbers_in(each.text) for at, each in enumerate(records) if _is_bare(each)}
    several = {at: numbers for at, numbers in several.items() if len(numbers) > 1}
    if not several:
        return
    study.recommendations = [each for at, each in enumerate(records) if at not in several]
    index = {key: at for at, each in enumerate(study.recommendations) for key in _keys(each)}
    kept = {id(each): at for at, each in enumerate(study.recommendations)}
    moved = {at: [kept[id(each)]] for at, each in enumerate(records) if at not in several}
    for at, numbers in several.items():
        for number in numbers:
            if index.setdefault(digits_of(number), len(study.recommendations)) == len(study.recommendations):
                study.recommendations.append(Recommendation(number))
        moved[at] = [index[digits_of(number)] for number in numbers]
    for row in study.rows:
        row.recommendations = [*dict.fromkeys(new for old in row.recommendations for new in moved[old])]


def _numbers_in(text: str) -> list[str]:
    return [each.strip() for each in re.split(r"[,;&\n]", text) if each.strip()]


def _is_bare(action: Recommendation) -> bool:
    return len(action.text) < 100 and _ONLY_NUMBERS.fullmatch(action.text) is not None


def _words(action: Recommendation) -> str:
    return fold(action.text).rstrip(".")


def _keys(action: Recommendation) -> list[str]:
    number = action.text if _is_bare(action) else action.label or str(action.number or "")
    return [*filter(None, (_words(action), digits_of(number)))]
