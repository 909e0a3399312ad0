"""Self-contained SVG text in the active language. Text takes the page's colour, and is black by itself."""

from lopa.pictures.bow_tie import bow_tie
from lopa.pictures.event_tree import event_tree
from lopa.pictures.staircase import staircase

__all__ = ["bow_tie", "event_tree", "staircase"]
