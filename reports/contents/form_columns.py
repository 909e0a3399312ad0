"""The study's form as printed columns. The form says which there are, their names and their order."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from operator import attrgetter
from typing import Any

from django.utils.translation import gettext as _

from hazop import form
from hazop.models import Safeguard
from hazop.services.own_columns import value_text
from reports.contents import blocks
from reports.contents.blocks import narrow, wide
from reports.contents.ratings import PrintedColumn, PrintedRatings
from reports.contents.source import RowEntry, Source
from reports.document import Cell, plain
from screening.models import Screening
from screening.services.wording import in_words

# Nominal millimetres, by id or by the type of a team's own column.
_WIDTHS = {"cause": 42, "consequence": 48, "safeguards": 44, "recommendations": 46, "deviation": 28}
_FIXED_WIDTHS = {"number": 14, "due": 17, "lopa": 18, "furia": 15}
_OWN_WIDTHS = {"text": 30, "choice": 18}
_USUAL_WIDTH, _SHORT_WIDTH = 24, 15


def own_cell(column: form.Column, extra: Mapping[str, Any]) -> Cell:
    """A value that no longer fits its column is in quotation marks."""
    value = extra.get(column.id)
    if value is None:
        return ""
    text = value_text(value, blocks.decimal_mark())
    if not column.fits(value):
        return {"text": f"“{text}”", "note": _("does not fit")}
    if column.type == "date":
        return blocks.day(date.fromisoformat(value))
    return {"text": text, "number": value} if column.type == "number" else text


def is_usual(source: Source, column: form.Column) -> bool:
    """As the method has it."""
    return column == source.form.built_in.get(column.id)


def chosen_columns(source: Source) -> list[form.Column]:
    wanted = source.extract.columns
    return [each for each in source.form.columns if (each.id in wanted if wanted else not each.hidden)]


def printed_columns(source: Source, ratings: PrintedRatings) -> Iterator[PrintedColumn]:
    """Those of a deviation or a cause have no `cell`: the worksheet spans them over their rows."""
    chosen = chosen_columns(source)
    for column in chosen:
        if column.stage:
            yield from ratings.columns(column, chosen)
        elif column.on in ("deviation", "cause"):
            deviations = (each for node in source.nodes for each in node.deviations)
            if not column.when_used or any(getattr(each, column.field) for each in deviations):
                yield PrintedColumn(column, wide(column.label, _WIDTHS.get(column.id, 20)), lambda row: None)
        elif column.on != "node":
            cell = _reader(source, column, chosen)
            # FURIA is offered on every row, and is seldom used.
            is_optional = column.when_used or (column.id == "furia" and is_usual(source, column))
            if not is_optional or any(map(cell, source.printed_rows.values())):
                yield PrintedColumn(column, _heading(column), cell)


def _heading(column: form.Column) -> Any:
    if column.is_own:
        return wide(column.label, _OWN_WIDTHS.get(column.type, _SHORT_WIDTH))
    if column.id in _FIXED_WIDTHS:
        return narrow(column.label, _FIXED_WIDTHS[column.id], centred=column.id != "number")
    return wide(column.label, _WIDTHS.get(column.id, _USUAL_WIDTH))


def _reader(source: Source, column: form.Column, chosen: Sequence[form.Column]) -> Callable[[RowEntry], Cell]:
    if column.on in ("safeguard", "recommendation"):
        return _list_reader(source, column, chosen)
    if column.is_own:
        return lambda row: own_cell(column, row.extra)
    if column.id == "consequence":
        return lambda row: consequence_cell(source, row)
    return result_reader(source, column.id) or attrgetter(column.field or "number")


def consequence_cell(source: Source, row: RowEntry) -> Cell:
    note = reference_note(source, row)
    return {"text": row.consequence, "note": note} if note else row.consequence


def reference_note(source: Source, row: RowEntry) -> str:
    if row.same_as:
        return _("See %(number)s") % {"number": source.rows[row.same_as].number}
    return row.lost_reference and _("Referred to a deleted row: %(text)s") % {"text": row.lost_reference}


def result_reader(
    source: Source, column_id: str, *, in_full: bool = False
) -> Callable[[RowEntry], Cell] | None:
    """For the columns that another analysis fills."""
    cells: dict[int, Cell]
    if column_id == "lopa":
        cells = {
            row: blocks.lopa_verdict(each, with_reason=in_full) for row, each in source.lopa_results.items()
        }
    elif column_id == "furia":
        found = (
            (each.row_id, in_words(each.accident, each.result))
            for each in Screening.objects.filter(study=source.study)
        )
        cells = {row: {"text": said.risk, "note": said.band} for row, said in found}
    else:
        return None
    return lambda row: cells.get(row.id, "")


def safeguard_name(safeguard: Safeguard) -> str:
    return safeguard.text if safeguard.tag in safeguard.text else f"{safeguard.text} ({safeguard.tag})"


def _list_reader(
    source: Source, column: form.Column, chosen: Sequence[form.Column]
) -> Callable[[RowEntry], Cell]:
    """Lists side by side keep in step by their leads: a recommendation's number, or a count."""
    beside = {each.field for each in chosen if each.on == column.on}

    def text_of(record: Any) -> str:
        if column.is_own:
            return plain(own_cell(column, record.extra))
        if column.id == "safeguards" and "tag" not in beside:
            return safeguard_name(record)
        if column.field == "layer_type":
            return str(record.get_layer_type_display())
        return plain(blocks.day(record.due)) if column.field == "due" else str(getattr(record, column.field))

    texts = {key: text_of(record) for key, record in getattr(source, f"{column.on}s").items()}

    def recommendations(row: RowEntry) -> Cell:
        if len(row.recommendations) == 1 and column.field != "text":
            return texts[row.recommendations[0]]
        return blocks.listed(
            (source.recommendations[each].shown_number, texts[each]) for each in row.recommendations
        )

    def safeguards(row: RowEntry) -> Cell:
        if len(beside) == 1 or len(row.safeguards) == 1:
            return blocks.bullets([texts[each] for each in row.safeguards])
        return blocks.listed((f"{count}.", texts[each]) for count, each in enumerate(row.safeguards, 1))

    return safeguards if column.on == "safeguard" else recommendations
