"""What was understood of a file, as JSON that holds no words of any one language."""

import io
import json
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from itertools import islice
from typing import Any

from archive.building.worksheet import BULK_KINDS
from hazop.methods.memory import collector_paused
from importing.cells.sheet import Merged
from importing.reading import ReadError
from importing.reading.ledger import Ledger, SheetLedger
from importing.records.adding import link_safeguards
from importing.records.listing import list_rows, records_in
from importing.sources import Source

ROWS_SHOWN = 25
PAGE_LINES = 100
_MOST_LEVELS, _MOST_COLUMNS, _LONGEST_CELL = 120, 150, 400
_OF_THE_STUDY = ("title", "method", "matrix_definition", "extra_columns", "form")


class Preview:
    """A file that cannot be imported as it is has a `problem`, and whatever sheets could be made out."""

    def __init__(self, source: Source) -> None:
        self.summary: dict[str, Any] = dict.fromkeys(
            ("problem", "format", "encoding", "study", "counts", "ledger")
        )
        self.summary |= {"levels": [], "warnings": [], "rows": []}
        self.rows: list[Any] = []
        try:
            with collector_paused():
                self._read(source)
        except ReadError as error:
            self.ledger: Ledger = error.ledger or Ledger()
            self.summary |= {"problem": asdict(error.problem), "sheets": [*map(asdict, error.sheets)]}
        self.summary["extents"] = [
            {
                "name": each.sheet.name,
                "rows": len(each.rows),
                "titles": each.sheet.titles[:_MOST_COLUMNS],
                "margins": [text[:_LONGEST_CELL] for text in each.sheet.margins[:_MOST_COLUMNS]],
            }
            for each in self.ledger.sheets
        ]

    def _read(self, source: Source) -> None:
        reading = source.try_to_read()
        records = records_in(reading)
        self.ledger, self.rows = reading.ledger, [*list_rows(records)]
        warnings = reading.warnings + (link_safeguards(source.into.id, records)[1] if source.into else [])
        levels = sorted(reading.levels, key=lambda level: -level.count)[:_MOST_LEVELS]
        self.summary |= {
            "format": reading.format,
            "encoding": reading.encoding,
            "study": {name: records.study.get(name) for name in _OF_THE_STUDY}
            | {"matrix": reading.study and reading.study.preset},
            "counts": {kind: len(records.by_kind[kind]) for kind in BULK_KINDS},
            "ledger": reading.ledger.totals(),
            "sheets": [*map(asdict, reading.sheets)],
            "levels": [asdict(level) for level in sorted(levels, key=lambda level: (level.axis, level.text))],
            "warnings": [*map(asdict, warnings)],
            "rows": self.rows[:ROWS_SHOWN],
        }

    def cells(self, sheet: int) -> Iterator[dict[str, Any]]:
        return _lines(self.ledger.sheets[sheet], is_settled=self.summary["problem"] is None)

    def packed(self) -> bytes:
        """Every page of the rows and of each sheet, so that turning to one reads nothing else."""
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as pages:
            parts: dict[str, Iterable[Any]] = {
                str(at): self.cells(at) for at in range(len(self.ledger.sheets))
            }
            for name, lines in (parts | {"rows": self.rows}).items():
                remaining = iter(lines)
                for number, page in enumerate(iter(lambda each=remaining: [*islice(each, PAGE_LINES)], [])):  # type: ignore[misc]
                    pages.writestr(f"{name}/{number}", json.dumps(page))
        return content.getvalue()


def unpacked(content: bytes, part: str, line: int) -> list[Any]:
    """The page of a part that holds a line, which counts from 0."""
    if not content:
        return []
    with zipfile.ZipFile(io.BytesIO(content)) as pages:
        name = f"{part}/{line // PAGE_LINES}"
        return list(json.loads(pages.read(name))) if name in pages.namelist() else []


def _lines(ledger: SheetLedger, *, is_settled: bool) -> Iterator[dict[str, Any]]:
    """Each row with its cells that hold anything. In a file that is refused, nothing has a fate yet."""
    sheet = ledger.sheet
    for row, (line, fates) in enumerate(zip(ledger.rows, ledger.fates(), strict=True)):
        cells = []
        for column, (text, fate) in enumerate(zip(line[:_MOST_COLUMNS], fates, strict=False)):
            if not (fate or text):
                continue
            cell: dict[str, Any] = {"column": column, "text": text[:_LONGEST_CELL], "fate": fate * is_settled}
            if isinstance(text, Merged):
                cell |= {"text": "", "merged": True}
            if (row, column) in sheet.spans:
                cell["span"] = sheet.spans[row, column]
            if remark := sheet.remarks.get((row, column)):
                cell |= {name: value[:_LONGEST_CELL] for name, value in asdict(remark).items() if value}
            cells.append(cell)
        yield {"row": row + 1, "hidden": row in sheet.hidden_rows, "cells": cells}
