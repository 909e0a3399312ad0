"""How Excel shows the flat worksheet: in the form's order and under its labels, with the rest hidden."""

from collections.abc import Iterator, Sequence

from django.utils.translation import pgettext

from hazop import form
from hazop.form.columns import stage_labels
from hazop.methods.matrix import OVERALL
from reports.contents.flat import flat_columns
from reports.contents.flat_parts import FlatColumn
from reports.contents.flat_ratings import stage_word
from reports.contents.form_columns import chosen_columns
from reports.contents.source import Source
from reports.contents.worksheets import WorksheetLayout
from reports.document import Sheet


def worksheet_form(
    source: Source, sheet: Sheet, columns: Sequence[FlatColumn]
) -> list[tuple[int, str, bool]]:
    """For each column in turn: its index in `columns`, its label, and whether it is hidden."""
    shown = dict(_shown(source, sheet, columns))
    hidden = ((at, each.heading["label"], True) for at, each in enumerate(columns) if at not in shown)
    # An extract of some columns is not for importing, and must not carry the others out of sight.
    kept = [] if source.extract.columns else [each for each in hidden if each[1]]
    return [*((at, label, False) for at, label in shown.items()), *kept]


def _shown(source: Source, sheet: Sheet, columns: Sequence[FlatColumn]) -> Iterator[tuple[int, str]]:
    def showing(*names: str, is_own: bool = False) -> list[tuple[int, FlatColumn]]:
        found = ((at, each) for at, each in enumerate(columns) if each.is_own == is_own)
        return [(at, each) for at, each in found if each.shows in names]

    chosen, has_node = chosen_columns(source), False
    ids = {each.id for each in chosen if not each.is_own}
    for column in chosen:
        found = showing(column.id, is_own=column.is_own)
        is_number = column.id == "number" and not column.is_own
        if is_number:
            found = found or showing("position")
        elif column.part == "severities" and f"{column.stage}.severity" not in ids:
            found = showing(f"{column.stage}.severity")
        if not (has_node or is_number):
            yield from ((at, each.label) for name in ("node_number", "node") for at, each in showing(name))
            has_node = True
        for at, each in found:
            if column.stage or not column.when_used or any(line[at] for line in sheet["table"]["lines"]):
                yield at, _label(source, column, each)
        if column.id == "consequence":
            yield from ((at, each.label) for at, each in showing("reference"))


def _label(source: Source, column: form.Column, flat: FlatColumn) -> str:
    """A letter such as "L" says too little in a sheet, so a rating that is not renamed is named in full."""
    is_renamed = column.is_own or column.label != source.form.built_in[column.id].label
    if not column.stage:
        return column.label if is_renamed else flat.label or flat.heading["label"]
    stage = source.stage_names[column.stage]
    has_own_stage = stage != stage_labels()[column.stage]
    name = column.label
    # Under a client's own heading, its "S" stays, although that is the usual name too.
    if not is_renamed and (column.by_category or not has_own_stage):
        full = {"likelihood": source.likelihood_word, "likelihoods": source.likelihood_word}
        full["risks"] = source.form.label(f"{column.stage}.risk")
        name = full.get(column.part) or flat.heading["label"].rpartition(" (")[0].partition(":")[0]
    if flat.category not in ("", OVERALL):
        unit = next(
            (each.get("unit") for each in source.matrix["categories"] if each["code"] == flat.category), ""
        )
        name += f": {source.category_names.get(flat.category, flat.category)}"
        name += f", {unit}" if unit and column.part == "quantities" else ""
    if is_renamed and len(source.rated) == 1 and not has_own_stage:
        return name
    return f"{name} ({stage if has_own_stage else stage_word(column.stage)})"


def printed_headers(source: Source) -> list[tuple[str, str]]:
    """For the printed worksheet's columns: the lowest header, and the canonical one that an import knows."""
    flat = flat_columns(source)
    headers = []
    for each in WorksheetLayout(source).columns:
        column = each.of
        found = [one for one in flat if one.shows == column.id and one.is_own == column.is_own]
        canonical = found[0].heading["label"] if found and not column.by_category else ""
        if column.part == "severity" and found:
            canonical = f"{pgettext('column', 'Severity')} ({stage_word(column.stage)})"
        is_position = column.id == "number" and not found and not column.is_own
        headers.append((each.heading["label"], flat[0].heading["label"] if is_position else canonical))
    return headers
