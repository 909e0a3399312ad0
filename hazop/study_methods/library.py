"""What a new node can take its deviations from. All that is shipped is model-written."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypedDict

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class Grid(TypedDict):
    """`deviations[parameter][guide word]` is a text, or "" where the pair means nothing."""

    guide_words: list[str]
    parameters: list[str]
    deviations: list[list[str]]


@dataclass(frozen=True)
class Library:
    label: "StrOrPromise"
    # Makes it in the reader's language.
    grid: Callable[[], Grid]
    # The headings over the grid's first column, and over the others.
    headings: tuple["StrOrPromise", "StrOrPromise"]
    # The first column then gives the deviations, and the cells are causes for the team to choose from.
    offers_causes: bool = False
    # Asks for a list, such as the steps of a batch, and applies each chosen cell to each entry.
    subjects: "StrOrPromise" = ""

    def as_json(self) -> dict[str, Any]:
        return {
            "headings": [str(each) for each in self.headings],
            "offersCauses": self.offers_causes,
            "subjects": str(self.subjects),
        }


def paired(guide_words: list[str], rows: Mapping[str, Mapping[int, str]]) -> Grid:
    """`rows` has, by parameter, the deviation that the guide word at each index gives."""
    cells = [[row.get(column, "") for column in range(len(guide_words))] for row in rows.values()]
    return {"guide_words": guide_words, "parameters": list(rows), "deviations": cells}


def grouped(groups: Mapping[str, Sequence[str]]) -> Grid:
    """A grid with no guide words."""
    width = max(map(len, groups.values()))
    return paired([""] * width, {name: dict(enumerate(texts)) for name, texts in groups.items()})
