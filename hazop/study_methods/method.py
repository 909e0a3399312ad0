"""A method is one object. Code asks it what it needs to know, and never tests its name."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from hazop.form import Column, standard_columns
from hazop.methods.matrix import Matrix
from hazop.methods.presets import DEFAULT_PRESET
from hazop.study_methods.example import MethodExample
from hazop.study_methods.library import Library

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Term:
    """A noun, each part marked with `pgettext_lazy("term", …)`. The article gives its gender, or a/an."""

    with_article: "StrOrPromise"
    plural: "StrOrPromise"


@dataclass(frozen=True)
class RowCheck:
    """A finding of the study check. `fails` takes the matrix, and a row's fields with its links."""

    code: str
    message: "StrOrPromise"
    fails: Callable[[Matrix, Mapping[str, Any]], bool]


@dataclass(frozen=True, kw_only=True)
class Method:
    name: str
    label: "StrOrPromise"
    short_label: "StrOrPromise"
    report_title: "StrOrPromise"
    # How the team works, for the report.
    description: "StrOrPromise"
    # What an empty study says.
    first_step: "StrOrPromise"
    # By the HAZOP word that each replaces in every message: see hazop/study_methods/rewording.py.
    words: Mapping[str, Term] = field(default_factory=dict)
    columns: Callable[[], list[Column]] = standard_columns
    # Their names are unique among all methods, as a study keeps its edits to them by name.
    libraries: Mapping[str, Library] = field(default_factory=dict)
    checks: Sequence[RowCheck] = ()
    example: MethodExample | None = None
    # The matrix that pages offer. With `needs_its_matrix`, a study made by API gets it too.
    matrix: str = DEFAULT_PRESET
    needs_its_matrix: bool = False
    # Whether its deviations pair a parameter with a guide word. Its charts then count by parameter.
    has_guide_words: bool = False
    # Whether its rows can be screened with FURIA.
    screens: bool = False
    # Whether the CSV headers are in its words, as the first release wrote them.
    words_in_csv: bool = False

    def as_json(self) -> dict[str, Any]:
        """For the scripts of a page."""
        return {
            "name": self.name,
            "label": str(self.label),
            "firstStep": str(self.first_step),
            "hasGuideWords": self.has_guide_words,
            "screens": self.screens,
            "libraries": {name: library.as_json() for name, library in self.libraries.items()},
        }
