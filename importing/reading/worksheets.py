"""From the sheets of a file to a study."""

from typing import NamedTuple

from hazop.methods.matrix import MatrixDefinition
from hazop.methods.presets import PRESETS
from hazop.methods.text import fold
from importing.problems import Place, ReadError, Warnings
from importing.reading.about import read_cover, study_details, titles_in
from importing.reading.accounting import Accountant
from importing.reading.action_lists import find_action_lists, read_action_lists
from importing.reading.carried import (
    MatrixCheck,
    carried_matrix,
    name_categories,
    parsed,
    read_carrier,
    with_its_codes,
)
from importing.reading.choices import Choices
from importing.reading.column import having
from importing.reading.kept_numbers import forget_numbers, keep_numbers
from importing.reading.ledger import passed
from importing.reading.lopa_sheets import join_scenarios
from importing.reading.matrix_choice import Drawn, MatrixChoice, choose_matrix
from importing.reading.methods import method_of, signs_of
from importing.reading.node_lists import read_node_lists
from importing.reading.node_titles import Nodes
from importing.reading.outline import OutlineReader
from importing.reading.painting import report_reversed
from importing.reading.ratings import RatingReader, StudyScales
from importing.reading.references import References
from importing.reading.registers import Registers
from importing.reading.remarks import read_remarks, report_lost_notes
from importing.reading.result import Reading
from importing.reading.risk_checks import RiskChecker
from importing.reading.row_details import DetailReader
from importing.reading.sheets import Candidate, judge_sheets, read_headers
from importing.reading.shorthand import spell_out
from importing.reading.study import FormColumn, Study
from importing.reading.targets import rate_by_targets
from importing.reading.title_block import TitleBlock
from importing.reading.verbatim import read_verbatim
from importing.reading.worksheet import Worksheet

_OUTLINE = ("node", "deviation", "cause", "consequence")
_MOST_SHEETS = 40


class Setting(NamedTuple):
    """What the caller knows. With a `matrix` the rows are rated on that one, as when they join a study."""

    title: str
    choices: Choices
    check: MatrixCheck
    matrix: tuple[str, MatrixDefinition] | None = None


def read_worksheets(setting: Setting, reading: Reading, warnings: Warnings) -> None:
    """Reads the sheets of `reading.ledger`."""
    choices, ledgers = setting.choices, reading.ledger.sheets
    carried = read_carrier([each.sheet for each in ledgers])
    candidates = judge_sheets(ledgers, choices, carried, warnings)
    worksheets = _worksheets(candidates, choices, reading, warnings)
    beside = [] if carried or worksheets[0].table.is_verbatim else candidates
    action_lists = find_action_lists(beside, worksheets, reading.sheets)
    for table, columns in worksheets:
        if table.columns is None:
            read_remarks(table, columns, warnings)
        spell_out(table, columns, warnings)
    cover = read_cover(candidates)
    about = (carried.about if carried else {}) | study_details(worksheets, cover)
    about |= {
        name: text
        for name, text in (carried.about if carried else {}).items()
        if name != "title" or not carried or not carried.sheet
    }
    senses = {
        column.sense
        for each in worksheets
        for column in each.columns
        if column.values or not each.table.lines
    }
    senses |= {column.field for each in worksheets for column in having(each.columns, "rpn", "detectability")}
    titles = [*titles_in(worksheets, cover), about.get("title", ""), setting.title]
    method = choices.method or method_of(senses, titles, about.get("method", ""))
    choice, choices = _matrix(setting, worksheets, candidates, about.get("matrix", ""), method, warnings)
    study = reading.study = Study(about.get("title", setting.title), method, choice.preset, choice.definition)
    for field in ("scope", "site", "team", "assumptions", "moc_reference"):
        setattr(study, field, about.get(field, ""))
    scales = StudyScales(study, choices)
    _read_rows(
        study, worksheets, candidates, RiskChecker(scales.matrix, choice, warnings), scales, choices, warnings
    )
    if not study.nodes or not any(table.lines for table, _ in worksheets):
        _settle_empty_form(study, worksheets, is_ours=carried is not None, warnings=warnings)
    read_action_lists(study, action_lists, choices.day_first, warnings)
    read_node_lists(study, beside, warnings)
    reading.levels = scales.report(warnings)
    _take_form(study, worksheets, parsed(about.get("form", "")), choices, warnings)
    accountant = Accountant(study, about, warnings)
    _account(reading, worksheets, candidates, choice, cover, accountant)
    for each in candidates:
        if not (each.verdict == "not_chosen" or (each.sheet.hidden and each.verdict != "worksheet")):
            accountant.report_floating(each.ledger, is_ours=carried is not None)
    partly_read = ("actions_joined", "nodes_joined", "likelihood_from_key", "severity_from_key")
    warnings.withdraw("sheet_skipped", {each.sheet for each in warnings.all() if each.code in partly_read})


def _worksheets(
    candidates: list[Candidate], choices: Choices, reading: Reading, warnings: Warnings
) -> list[Worksheet]:
    """With those of LOPA sheets last."""
    worksheets: list[Worksheet] = []
    later: list[Worksheet] = []
    is_our_own = any(each.verdict == "worksheet" and each.tables[0].is_verbatim for each in candidates)
    for candidate in candidates:
        if candidate.verdict in ("hidden", "no_header", "summary", "matrix") and choices.sheets is None:
            if is_our_own:
                warnings.add_once("worksheet_only")
            elif candidate.line_count:
                warnings.add("scenarios_skipped", Place(candidate.sheet.name), count=candidate.line_count)
            elif candidate.verdict != "matrix":
                warnings.add("sheet_skipped", Place(candidate.sheet.name))
        preview, found = read_headers(candidate, choices, warnings)
        reading.sheets.append(preview)
        (later if candidate.is_lopa else worksheets).extend(found)
    if not worksheets:
        raise ReadError("no_worksheet")
    return worksheets + later


def _matrix(
    setting: Setting,
    worksheets: list[Worksheet],
    candidates: list[Candidate],
    named: str,
    method: str,
    warnings: Warnings,
) -> tuple[MatrixChoice, Choices]:
    choices = setting.choices
    in_sight_first = sorted(candidates, key=lambda each: each.sheet.hidden)
    drawn = Drawn(
        [drawing for each in in_sight_first for drawing in each.drawings],
        [legend for each in in_sight_first[:_MOST_SHEETS] for legend in each.legends()],
    )
    own = None if choices.matrix else carried_matrix(named, setting.check)
    if setting.matrix:
        guessed = own or (
            None
            if fold(named) in PRESETS
            else choose_matrix(worksheets, drawn, setting.matrix[0], Choices(), Warnings())
        )
        if guessed and (own or guessed[0] is None) and guessed[1]["cells"] != setting.matrix[1]["cells"]:
            warnings.add("matrix_differs")
        if guessed:
            report_reversed(guessed[1], setting.matrix[1], warnings)
    if own := setting.matrix or own:
        name_categories((column for _, columns in worksheets for column in columns), own[1])
        return MatrixChoice(*own), with_its_codes(choices, own[1])
    if preset := choices.matrix or (fold(named) if fold(named) in PRESETS else ""):
        if choices.matrix:
            _compare(
                choose_matrix(worksheets, drawn, preset, Choices(), Warnings()), PRESETS[preset](), warnings
            )
        return MatrixChoice(preset, PRESETS[preset]()), choices
    return choose_matrix(worksheets, drawn, signs_of(method).preset, choices, warnings), choices


def _compare(guessed: MatrixChoice, chosen: MatrixDefinition, warnings: Warnings) -> None:
    if guessed.preset is None and guessed.drawing:
        warnings.add("matrix_set_aside")
    report_reversed(guessed.definition, chosen, warnings)


def _read_rows(
    study: Study,
    worksheets: list[Worksheet],
    candidates: list[Candidate],
    checker: RiskChecker,
    scales: StudyScales,
    choices: Choices,
    warnings: Warnings,
) -> None:
    registers, nodes, references = Registers(study, warnings), Nodes(study), References()
    lopa_sheets = [each.sheet for each in candidates if each.is_lopa]
    for worksheet in worksheets:
        table, columns = worksheet
        is_lopa = any(table.sheet is each for each in lopa_sheets)
        causes = (
            [cause for node in study.nodes for each in node.deviations for cause in each.causes]
            if is_lopa
            else []
        )
        earlier = [(cause, row) for cause in causes for row in cause.rows]
        ratings = RatingReader(table, columns, scales, checker, warnings)
        details = DetailReader(worksheet, registers, choices.day_first, warnings)
        if table.is_verbatim:
            read_verbatim(study, table, columns, ratings, details, warnings)
        elif not table.is_skipped:
            OutlineReader(worksheet, nodes, references, (ratings, details), warnings).read()
        ratings.finish()
        report_lost_notes(table, warnings)
        if is_lopa and (count := join_scenarios(study, earlier)):
            warnings.add("lopa_joined", Place(table.sheet.name), count=count)
    checker.finish()
    references.resolve(study, warnings)
    registers.finish(verbatim=worksheets[0].table.is_verbatim)
    if not worksheets[0].table.is_verbatim:
        references.resolve_measures(study, warnings)
    if any(having(each.columns, "tolerable_frequency") and not each.table.is_verbatim for each in worksheets):
        rate_by_targets(study, warnings)


def _settle_empty_form(
    study: Study, worksheets: list[Worksheet], *, is_ours: bool, warnings: Warnings
) -> None:
    """A bare line of the usual four headings is no form."""
    is_bare = all(column.field in _OUTLINE for _, columns in worksheets for column in columns)
    if is_bare and study.preset and not is_ours:
        raise ReadError("no_worksheet")
    study.nodes = [
        node
        for node in study.nodes
        if node.deviations or (node.title.strip("_. …:") and not node.title.endswith(node.number or "\0"))
    ]
    warnings.add("empty_form")


def _take_form(
    study: Study, worksheets: list[Worksheet], form: object, choices: Choices, warnings: Warnings
) -> None:
    rows = [row for row in study.rows if row.number or row.extra]
    numbers = [(row, row.number) for row in rows if row.number]
    if isinstance(form, dict):
        study.form = form
    elif choices.keep_numbers is False:
        forget_numbers(study)
    elif not keep_numbers(study):
        for column in [each for _, columns in worksheets for each in having(columns, "number")][:1]:
            warnings.add("numbers_not_kept", name=column.name)
            for row, number in numbers:
                row.extra[column.name] = number
    kept = {name for row in rows if row.extra for name in row.extra}
    columns = [(each, column) for each in worksheets for column in each.columns]
    names = (
        column.name for _, column in columns if column.field in ("extra", "score") or column.name in kept
    )
    study.extra_columns = list(dict.fromkeys(names))
    if worksheets[0].table.is_verbatim or study.form is not None:
        return
    known = set()
    for worksheet, column in columns:
        path, key = (
            worksheet.table.header.headings[column.at] or (column.name,),
            (column.meaning, column.name),
        )
        if key not in known and column.source is None:
            known.add(key)
            label = next(text for text in reversed(path) if text[0] not in "([" or text is path[0])
            group = path[0] if len(path) > 1 and label is not path[0] else ""
            hidden = column.at in worksheet.table.sheet.hidden_columns
            study.columns.append(
                FormColumn(column.meaning, column.name, label, group, worksheet.pick_list(column), hidden)
            )
        elif column.source is not None and worksheet.table.columns is None:
            study.columns.append(FormColumn(column.meaning, column.name, ""))


def _account(
    reading: Reading,
    worksheets: list[Worksheet],
    candidates: list[Candidate],
    choice: MatrixChoice,
    cover: TitleBlock,
    accountant: Accountant,
) -> None:
    read = [each.ledger for each in candidates if each.verdict == "worksheet"]
    for ledger in reading.ledger.sheets:
        if not any(ledger is each for each in read):
            ledger.rest = passed("other_sheet")
    for legend in (each for each in choice.legends if not each.warning):
        ledger = next(each.ledger for each in candidates if each.sheet is legend.sheet)
        headers = {
            row for each in worksheets if each.table.ledger is ledger for row in each.table.header_rows
        }
        ledger.cells |= {at: "matrix" for at in legend.cells if at[0] not in headers}
    accountant.enter_block(candidates[0].ledger, cover)
    for worksheet in worksheets:
        accountant.enter(worksheet)
    for candidate in candidates:
        if any(choice.drawing is each for each in candidate.drawings) and choice.drawing:
            candidate.ledger.cells |= dict.fromkeys(choice.drawing.positions, "matrix")
    for ledger in read:
        accountant.report_remarks(ledger)
