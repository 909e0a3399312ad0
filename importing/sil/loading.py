"""What loading either table takes: all of its rows or none, with each refusal named by its row."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from hazop.services.errors import Invalid
from hazop.services.writer import Writer
from importing.cells import read_sheets
from importing.messages import refusing_unreadable
from importing.sil.table import Listing, find_table
from importing.sources import Source
from jobs.tasks import Outcome, Progress

_MOST_REFUSALS = 20


@dataclass
class Loaded:
    """`counts` has how many records were `created`, `updated` and `unchanged`."""

    counts: Counter[str] = field(default_factory=lambda: Counter(created=0, updated=0, unchanged=0))
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Loader:
    """`start` gives the function that stores one row, says what it did, and adds to the warnings."""

    headings: Mapping[str, str]
    needed: Collection[Collection[str]]
    most_rows: int
    # The headings of a blank sheet, in the reader's language.
    columns: Callable[[], list[str]]
    start: Callable[[Writer, Listing], Callable[[dict[str, str], list[str]], str]]


def read_rows(progress: Progress, source: Source) -> Outcome:
    with refusing_unreadable():
        return Outcome({"sheets": [sheet.rows for sheet in read_sheets(source.content) if not sheet.hidden]})


def table_in(sheets: Sequence[Sequence[Sequence[str]]], loader: Loader) -> Listing:
    table = find_table(sheets, loader.headings, loader.needed)
    if table is None or not table.lines:
        message = _("The file has no rows under headings such as: %s.")
        raise Invalid({"file": message % ", ".join(loader.columns())})
    if len(table.lines) > loader.most_rows:
        raise Invalid({"file": _("The file has more than %d rows. Send it in parts.") % loader.most_rows})
    return table


def load(writer: Writer, loader: Loader, table: Listing) -> Loaded:
    """Raises Invalid, which ends the edit with nothing stored."""
    loaded, refusals, store = Loaded(), [], loader.start(writer, table)
    if table.ignored:
        loaded.warnings.append(_("These columns were not read: %s.") % ", ".join(table.ignored[:30]))
    for number, values in table.lines:
        remarks: list[str] = []
        try:
            loaded.counts[store(values, remarks)] += 1
        except Invalid as error:
            refusals.append(_in_row(number, " ".join(map(_text, error.errors.values()))))
        loaded.warnings += (_in_row(number, remark) for remark in remarks)
        if len(refusals) == _MOST_REFUSALS:
            break
    if refusals:
        raise Invalid({"file": refusals})
    return loaded


def _in_row(number: int, text: str) -> str:
    return _("Row %(number)d of the file: %(text)s") % {"number": number, "text": text}


def _text(errors: Any) -> str:
    return errors if isinstance(errors, str) else " ".join(map(str, errors))
