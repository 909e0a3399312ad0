"""The JSON file of a whole study. See docs/json-format.md.

It holds every registered kind whose `content` is true, so a new kind needs no code here.
"""

from archive.exporting import export_archive
from archive.importing import import_archive
from archive.upgrading import upgraded

__all__ = ["export_archive", "import_archive", "upgraded"]
