"""Where importing plugs into the pages."""

from exchange.example.separator import SEPARATOR
from hazop.extensions import EXAMPLES


def register_pages() -> None:
    EXAMPLES["separator"] = SEPARATOR
