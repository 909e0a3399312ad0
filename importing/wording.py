"""The words of each warning and refusal, by its code."""

from hazop.methods.presets import gettext_noop

MESSAGES = {
    # Refusals.
    "empty_file": gettext_noop("The file is empty."),
    "file_too_large": gettext_noop("The file is larger than %(limit)s MB."),
    "unpacked_too_large": gettext_noop("The file unpacks to more than %(limit)s MB, or to too many parts."),
    "too_many_rows": gettext_noop("The file has more than %(limit)s rows."),
    "too_many_cells": gettext_noop(
        "The file spans more than %(limit)s cells. Delete stray cells far from the worksheet."
    ),
    "too_many_columns": gettext_noop("The file has more than %(limit)s unknown columns."),
    "text_too_long": gettext_noop("The text that begins “%(text)s” has more than %(limit)s characters."),
    "nested_too_deep": gettext_noop("The file is nested more than %(limit)s levels deep."),
    "encrypted": gettext_noop("The file is encrypted. Import a copy saved without encryption or password."),
    "unknown_format": gettext_noop(
        "This kind of file cannot be imported. Use xlsx, xls, ods, CSV, Word, Markdown, HTML, Open-PHA or "
        "Guideword JSON."
    ),
    "old_word": gettext_noop("This is a Word 97 file. Import a copy saved as .docx."),
    "too_wide": gettext_noop("The worksheet has more than %(limit)s columns."),
    "too_many_to_add": gettext_noop("At most %(limit)s rows can be added to an existing study at once."),
    "nothing_to_add": gettext_noop("The file has no scenarios to add to the study."),
    "json_not_added": gettext_noop(
        "A Guideword JSON file makes a study of its own. To add its rows, use its workbook."
    ),
    "damaged": gettext_noop("The file is damaged and cannot be read (%(detail)s)."),
    "open_quote": gettext_noop("A quotation mark opens a cell and never closes it."),
    "no_worksheet": gettext_noop(
        "No worksheet was found. It needs a header with columns such as Deviation, Cause and Consequence, "
        "and at least one line under it."
    ),
    "bad_position": gettext_noop("“%(text)s” is not a position such as 1.2.3.1."),
    "bad_choice": gettext_noop("“%(value)s” is not a valid choice for %(field)s."),
    # These refuse a plain sheet, and warn elsewhere.
    "not_a_number": gettext_noop("“%(text)s” is not a number."),
    "frequency_range": gettext_noop("“%(text)s” is not a frequency between 1e-20 and 1e6 a year."),
    "probability_range": gettext_noop("“%(text)s” is not a probability between 0 and 1."),
    # Warnings.
    "encoding_guessed": gettext_noop("The text was read as %(encoding)s. Check its accented letters."),
    "values_only": gettext_noop(
        "Only the values of this file could be read. Errors, strike-through and comments pass unseen: "
        "import a copy saved as .xlsx to have them."
    ),
    "cell_error": gettext_noop("The cell shows the error %(text)s. What rests on it is incomplete."),
    "cell_uncalculated": gettext_noop(
        "The file holds no value for the formula %(text)s. What rests on it is incomplete. "
        "Saving the file in Excel stores the value."
    ),
    "results_uncalculated": gettext_noop(
        "“%(name)s” has errors, or formulas with no value, that could not be checked. Cells: %(count)s."
    ),
    "text_struck": gettext_noop("“%(text)s” is struck out. It counts for nothing, and is kept in the notes."),
    "scenario_struck": gettext_noop(
        "“%(text)s” is struck out. It was imported all the same: delete it if it no longer holds."
    ),
    "text_hidden": gettext_noop("“%(text)s” is out of sight in the file. It is kept in the notes."),
    "remark_skipped": gettext_noop(
        "A comment or struck text outside the scenarios was not imported: “%(text)s”"
    ),
    "box_noted": gettext_noop(
        "A text box here says “%(text)s”. It is kept in the notes, and changes no rating."
    ),
    "box_skipped": gettext_noop("A text box outside the scenarios was not imported: “%(text)s”"),
    "margins_skipped": gettext_noop("The header and the footer of the page were not imported: %(text)s"),
    "rows_hidden": gettext_noop("Hidden rows that were imported, starting with this one: %(count)s."),
    "column_hidden": gettext_noop("“%(name)s” is hidden in the file. It was imported."),
    "sheet_hidden": gettext_noop(
        "This sheet is hidden in the file. It was imported, as no other is a worksheet."
    ),
    "scenarios_skipped": gettext_noop(
        "This sheet is hidden or looks like a summary, and was not imported. Its lines: %(count)s."
    ),
    "sheet_carried_on": gettext_noop(
        "This sheet has no header. It was read with that of the sheet before it."
    ),
    "table_skipped": gettext_noop(
        "This table looks like a summary of the worksheets, and was not imported. Its lines: %(count)s."
    ),
    "sheet_turned": gettext_noop(
        "The scenarios here run down the page. Each label on the left was read as the heading of a column."
    ),
    "sheet_may_hold": gettext_noop(
        "The lines under this one look like scenarios, but its headings are not known. To import them, make"
        " it the header row."
    ),
    "empty_form": gettext_noop("The file has no scenarios. The study takes its form and its matrix."),
    "column_guessed": gettext_noop("“%(name)s” was read as “%(meaning)s”, going by part of its name."),
    "column_by_contents": gettext_noop(
        "“%(name)s” was read as “%(meaning)s”, going by its cells and its place."
    ),
    "column_may_hold": gettext_noop(
        "“%(name)s” is kept as an extra column, but it looks like “%(meaning)s”. It counts for nothing there."
    ),
    "column_sounds_like": gettext_noop(
        "“%(name)s” was read by its name, but its cells look like “%(meaning)s”. Check it."
    ),
    "column_unknown": gettext_noop(
        "The name “%(name)s” is not known. Its texts are kept as an extra column."
    ),
    "column_unreadable": gettext_noop(
        "“%(name)s” should hold levels or figures, but its cells could not be read so. It is kept as an "
        "extra column."
    ),
    "column_may_rate": gettext_noop(
        "“%(name)s” looks like a rating, but its name is not known. It is kept as an extra column."
    ),
    "column_may_protect": gettext_noop(
        "“%(name)s” may hold measures that are only planned, so they were read as recommendations."
    ),
    "measure_planned": gettext_noop(
        "“%(text)s” is not in place yet, so it is a recommendation and no safeguard."
    ),
    "measure_absent": gettext_noop(
        "“%(text)s” is missing or out of service, so it is no safeguard. It is kept as text."
    ),
    "measure_unsure": gettext_noop(
        "“%(text)s” is not known to be in place, so it is no safeguard. It is kept as text."
    ),
    "measure_weak": gettext_noop(
        "“%(text)s” was read as a safeguard, but its words cast doubt on it. Check it."
    ),
    "fault_noted": gettext_noop(
        "“%(text)s” may mean that a safeguard of this row does not work. They were all imported: check them."
    ),
    "banner_node": gettext_noop("The banner “%(text)s” was read as the title of a node."),
    "line_joined": gettext_noop("“%(text)s” was read as the rest of the sentence above it."),
    "line_not_joined": gettext_noop(
        "“%(text)s” may be the rest of the sentence above it. It was read as a scenario of its own."
    ),
    "lines_repeated": gettext_noop(
        "Lines that repeat the scenario above with another measure, and were joined to it: %(count)s."
    ),
    "reference_unread": gettext_noop(
        "“%(text)s” refers to a row that was not found. It is kept as text, and has no rating."
    ),
    "reference_guessed": gettext_noop(
        "“%(text)s” refers to several rows. It was linked to the worst of them."
    ),
    "measure_unfound": gettext_noop("“%(text)s” refers to a measure that was not found."),
    "value_unused": gettext_noop("“%(text)s” was not imported: the study already has another."),
    "matrix_drawn": gettext_noop(
        "The study's matrix was read from here. Likelihoods: %(likelihoods)s. Severities: %(severities)s."
    ),
    "matrix_axes_guessed": gettext_noop(
        "The matrix does not say which of its sides is the likelihood. Check it."
    ),
    "matrix_unfit": gettext_noop(
        "A matrix is drawn here, but the worksheet's levels are not its own. It was not used."
    ),
    "scales_own": gettext_noop(
        "The file has scales of its own. Check that they run from the least to the worst, with none missing. "
        "Likelihoods: %(likelihoods)s. Severities: %(severities)s."
    ),
    "likelihood_from_key": gettext_noop("The levels of likelihood, and their order, were read from here."),
    "severity_from_key": gettext_noop("The levels of severity, and their order, were read from here."),
    "direction_guessed": gettext_noop(
        "The file does not show which way this scale runs. %(code)s was taken as the least."
    ),
    "turned_by_stages": gettext_noop(
        "These levels grow once the measures count, so the scale was taken to count down from the worst."
    ),
    "turned_by_custom": gettext_noop(
        "These are the severities of French law, beside which A is the most likely. The likelihoods were "
        "read so."
    ),
    "turned_by_standard": gettext_noop(
        "These look like the severity classes of MIL-STD-1629, so I was taken as the worst."
    ),
    "classes_assumed": gettext_noop(
        "The file does not say which classes are tolerable. Tolerable: %(tolerable)s. "
        "Intolerable: %(intolerable)s. Check that in the matrix."
    ),
    "cells_painted": gettext_noop(
        "Cells of the matrix that took their class from the file's risk column: %(count)s. Check them."
    ),
    "risk_unchecked": gettext_noop("“%(name)s” could not be checked against the matrix. Cells: %(count)s."),
    "risk_unusual": gettext_noop(
        "The file prints risk “%(text)s” where a usual matrix gives “%(ours)s”. The file's class is kept."
    ),
    "score_differs": gettext_noop("The file prints %(text)s, but its levels give %(ours)s."),
    "frequency_differs": gettext_noop("The file prints %(text)s a year, but its factors give %(ours)s."),
    "severity_from_target": gettext_noop(
        "LOPA scenarios with a target and no severity were given the severity of that target: %(count)s."
    ),
    "lopa_joined": gettext_noop("LOPA scenarios of this sheet that were joined to their rows: %(count)s."),
    "actions_joined": gettext_noop(
        "Actions of this list that completed the worksheet's recommendations: %(count)s."
    ),
    "action_not_cited": gettext_noop("No row cites “%(text)s”, so it was not imported."),
    "nodes_joined": gettext_noop("Nodes that took their titles or details from this list: %(count)s."),
    "scales_may_be_short": gettext_noop(
        "No level is above %(top)s, so the scales were taken to end there, and the limits for action were "
        "lowered to match. If they run to 10, choose that matrix."
    ),
    "action_limits_assumed": gettext_noop(
        "The file does not say when action is needed. An RPN of %(rpn)s or a severity of %(severity)s was "
        "taken: check that in the matrix."
    ),
    "numbers_not_kept": gettext_noop("The file's numbers repeat, so they are kept in the column “%(name)s”."),
    "safeguards_linked": gettext_noop(
        "Safeguards that the study already had, and that were linked: %(count)s."
    ),
    "safeguard_kept": gettext_noop(
        "The file gives “%(text)s” a PFD of %(value)s. The study already has it, and its own PFD is kept."
    ),
    "matrix_differs": gettext_noop("The file has a matrix of its own. Its rows were rated on the study's."),
    "matrix_set_aside": gettext_noop(
        "The file draws a matrix of its own. Its rows were rated on the one that you chose."
    ),
    "likelihood_reversed": gettext_noop(
        "In the file %(code)s is the most likely, but on this matrix it is among the rarest. Map each level."
    ),
    "severity_reversed": gettext_noop(
        "In the file %(code)s is the worst severity, but on this matrix it is among the mildest. Map each "
        "level."
    ),
    "target_differs": gettext_noop(
        "LOPA scenarios whose target in the file is stricter than the study's: %(count)s."
    ),
    "record_disabled": gettext_noop(
        "“%(text)s” is disabled in the file, and was left out with its rows: %(count)s."
    ),
    "safeguard_disabled": gettext_noop(
        "“%(text)s” is disabled in the file, so it is no safeguard. It is kept as text."
    ),
    "criterion_unmet": gettext_noop(
        "“%(text)s” is marked as an IPL that fails a criterion, so it earns no credit."
    ),
    "stray_quote": gettext_noop("A quotation mark is out of place. Check the cells of this row."),
    "sheet_skipped": gettext_noop("This sheet was not imported."),
    "worksheet_only": gettext_noop(
        "Only the worksheet of this Guideword workbook was imported. The JSON export carries the whole study."
    ),
    "lines_skipped": gettext_noop("Text outside the scenarios was not imported: %(text)s"),
    "table_unread": gettext_noop("A table here is no worksheet, and was not imported: %(text)s"),
    "column_unnamed": gettext_noop("This column has no header. It is kept as “%(name)s”."),
    "column_repeated": gettext_noop(
        "“%(name)s” means the same as another column. It is kept as an extra column."
    ),
    "column_recalculated": gettext_noop("“%(name)s” was not imported: it is calculated from the inputs."),
    "no_consequence_column": gettext_noop("No column was recognised as the consequence."),
    "no_cause_column": gettext_noop("No column was recognised as the cause."),
    "rating_split": gettext_noop(
        "This column gives both levels. “%(text)s” was read as likelihood %(likelihood)s and "
        "severity %(severity)s, and the others likewise: check that against your matrix."
    ),
    "stage_guessed": gettext_noop("“%(name)s” does not settle its stage. It was read as “%(stage)s”."),
    "matrix_guessed": gettext_noop(
        "The file does not settle which risk matrix it uses. %(preset)s was taken, whose levels count up "
        "from the least: check it against yours."
    ),
    "level_unmatched": gettext_noop(
        "“%(text)s” is not a level of the matrix, and is kept as text. Cells: %(count)s."
    ),
    "level_guessed": gettext_noop("“%(text)s” was read as level %(code)s. Cells: %(count)s."),
    "severity_conflict": gettext_noop("The row has severities %(first)s and %(second)s. The worse is kept."),
    "likelihood_conflict": gettext_noop(
        "The row has likelihoods %(first)s and %(second)s. The higher is kept."
    ),
    "severity_carried": gettext_noop(
        "“%(name)s” has no severity column of its own. The severity of the stage before it was taken."
    ),
    "value_conflict": gettext_noop("“%(text)s” disagrees with “%(kept)s”, which is kept."),
    "risk_differs": gettext_noop("The file prints risk “%(text)s”, but the matrix gives “%(ours)s”."),
    "fuzzy_differs": gettext_noop("The file prints fuzzy risk %(text)s, but the model gives %(ours)s."),
    "number_ambiguous": gettext_noop(
        "In “%(text)s” the mark may separate decimals or thousands. It is kept as text."
    ),
    "number_guessed": gettext_noop("“%(text)s” was read as %(value)s, going by the rest of its column."),
    "number_remarked": gettext_noop("“%(text)s” was read as %(value)s."),
    "number_pending": gettext_noop("“%(text)s” stands in for a number, and is kept as text."),
    "period_ambiguous": gettext_noop(
        "“%(text)s” could be a rate or a time between events. It is kept as text."
    ),
    "date_ambiguous": gettext_noop(
        "“%(text)s” may have the day or the month first. It was read as %(date)s."
    ),
    "date_unread": gettext_noop("“%(text)s” is not a date, and is kept as text."),
    "status_unread": gettext_noop(
        "“%(text)s” is not a known status. It is kept as text, and counts as open."
    ),
    "list_mismatch": gettext_noop("“%(text)s” does not pair with the list beside it, and is kept as text."),
    "nothing_above": gettext_noop("“%(text)s” has nothing above it to repeat."),
    "safeguard_differs": gettext_noop("“%(text)s” appears with different data, and is kept twice."),
    "number_reused": gettext_noop(
        "Recommendation number %(number)s is used twice. “%(text)s” gets a new one."
    ),
    "text_cut": gettext_noop("This was cut to %(limit)s characters: “%(text)s”"),
    "criteria_assumed": gettext_noop(
        "Safeguards with a PFD were taken as protection layers that meet all four criteria. Check each."
    ),
    "target_taken": gettext_noop(
        "The tolerable frequency of severity %(code)s was set to %(value)s a year, the strictest in the file."
    ),
    "targets_noted": gettext_noop(
        "LOPA scenarios whose target does not follow from their severity: %(count)s. "
        "It is kept in their notes."
    ),
    "more_warnings": gettext_noop("Further warnings of the kind “%(kind)s”: %(count)s."),
    "matrix_unusable": gettext_noop(
        "The file's risk matrix is incomplete or too large. %(preset)s was taken."
    ),
    "matrix_entries_skipped": gettext_noop(
        "Entries of the matrix that are blank, repeated or cite a missing level were left out: %(count)s."
    ),
    "matrix_cells_conflict": gettext_noop(
        "Cells of the matrix that have several classes were given the worst: %(count)s."
    ),
    "matrix_cells_missing": gettext_noop("Cells of the matrix that have no class: %(count)s."),
    "matrix_assumed": gettext_noop(
        "Open-PHA states neither frequency bands nor which classes are tolerable. Check both in the matrix."
    ),
    "reference_missing": gettext_noop("A row cites a record that is missing from %(list)s."),
    "section_skipped": gettext_noop("The file's %(section)s were not imported."),
    "hidden_factor": gettext_noop(
        "“%(text)s” is in a hidden column, which Open-PHA leaves out. It is kept as text and earns no credit."
    ),
    "powers_read": gettext_noop("“%(name)s” gives powers of ten: 2 or -2 was read as 0.01."),
    "credits_converted": gettext_noop("LOPA credits were converted to probabilities: one credit is 0.1."),
}
PLACES = {
    "sheet": gettext_noop("sheet “%(sheet)s”"),
    "row": gettext_noop("row %(row)s"),
    "column": gettext_noop("column %(column)s"),
}
