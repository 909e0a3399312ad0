"""What was understood of a file, as JSON that holds no words of any one language."""

from dataclasses import asdict
from itertools import islice
from typing import Any

from archive.building.worksheet import BULK_KINDS
from hazop.methods.memory import collector_paused
from importing.listing import list_rows, records_in
from importing.reading import ReadError
from importing.saving import Source

ROWS_SHOWN = 25
_MOST_LEVELS = 120


def preview_of(source: Source) -> dict[str, Any]:
    """A file that cannot be imported as it is has a `problem`, and whatever sheets could be made out."""
    preview: dict[str, Any] = dict.fromkeys(("problem", "format", "encoding", "study", "counts"))
    preview |= {"levels": [], "warnings": [], "rows": []}
    try:
        with collector_paused():
            reading = source.try_to_read()
            records = records_in(reading)
    except ReadError as error:
        return preview | {"problem": asdict(error.problem), "sheets": [*map(asdict, error.sheets)]}
    study = {name: records.study[name] for name in ("title", "method", "matrix_definition", "extra_columns")}
    preset = reading.study.preset if reading.study else None
    levels = sorted(reading.levels, key=lambda level: -level.count)[:_MOST_LEVELS]
    return preview | {
        "format": reading.format,
        "encoding": reading.encoding,
        "study": study | {"matrix": preset},
        "counts": {kind: len(records.by_kind[kind]) for kind in BULK_KINDS},
        "sheets": [*map(asdict, reading.sheets)],
        "levels": [asdict(level) for level in sorted(levels, key=lambda level: (level.axis, level.text))],
        "warnings": [*map(asdict, reading.warnings)],
        "rows": list(islice(list_rows(records), ROWS_SHOWN)),
    }
