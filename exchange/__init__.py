"""The first release's import paths for files in and out, and the migration that made their tables."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

# A package's modules move with it. The longest name that fits is taken.
MOVED = {
    "exchange.archive": "archive",
    "exchange.building": "archive.building",
    "exchange.example": "importing.example",
    "exchange.importing": "importing",
    "exchange.jobs": "jobs",
    "exchange.reading": "importing.reading",
    "exchange.reading.limits": "importing.limits",
    "exchange.reading.problems": "importing.problems",
    **{
        f"exchange.reading.{name}": f"importing.cells.{name}"
        for name in ("decoding", "delimited", "html_tables", "sheet", "spreadsheet_xml", "workbook")
    },
    "exchange.reports": "reports",
}


def _new_name(name: str) -> str | None:
    old = max((each for each in MOVED if f"{name}.".startswith(f"{each}.")), key=len, default=None)
    return MOVED[old] + name.removeprefix(old) if old else None


class _Moved(MetaPathFinder, Loader):
    """An old name gives the very module that the new one does, so that classes and state are shared."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        new = _new_name(name)
        return ModuleSpec(name, self) if new and find_spec(new) else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(str(_new_name(module.__name__)))


sys.meta_path.insert(0, _Moved())
