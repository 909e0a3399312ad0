"""How wide text is in a font, and where its lines end."""

from collections.abc import Callable
from functools import cache, lru_cache


class Face:
    """A font that this machine lacks is measured as a very wide one, and is not `known`."""

    def __init__(self, advance: Callable[[str], float], pitch: float, *, known: bool = True) -> None:
        self._advance, self.pitch, self.known = cache(advance), pitch, known
        self.ems_of = lru_cache(50_000)(self._ems_of)

    def _ems_of(self, word: str) -> float:
        return sum(map(self._advance, word))

    def line_starts(self, text: str, ems: float) -> list[str]:
        """The first word of each line. Breaking after hyphens too would never take more lines."""
        starts, ems_of, space = [], self.ems_of, self._advance(" ")
        for paragraph in text.split("\n"):
            used = ems * 2
            for word in paragraph.split(" "):
                width = ems_of(word)
                used += space + width
                if used > ems:
                    starts.append(word)
                    used = width
                    while used > ems:
                        starts.append("")
                        used -= max(ems - 1, ems / 2)
        return starts
