"""A file to import, with the corrections to its reading and the study that it may join."""

from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

from django.core.exceptions import ValidationError

from hazop.methods.matrix import MatrixDefinition
from hazop.models import Study
from hazop.services.cleaning import is_sound_json
from hazop.services.errors import Invalid
from hazop.services.matrix_rules import clean_matrix
from hazop.study_methods import METHODS
from importing.limits import MAX_ROWS_ADDED, MAX_ROWS_ADDED_WITH_LOPA
from importing.messages import refusing_unreadable
from importing.reading import Choices, ReadError, Reading, read_study


class Destination(NamedTuple):
    """A study as it stood when its import began. Plain values, since a child process reads the file."""

    id: int
    method: str
    preset: str
    matrix: MatrixDefinition

    @classmethod
    def of(cls, study: Study) -> Self:
        return cls(study.id, study.method, study.matrix, study.matrix_definition)


@dataclass(frozen=True)
class Source:
    name: str
    content: bytes
    choices: Choices = field(default_factory=Choices)
    into: Destination | None = None

    def read(self) -> Reading:
        with refusing_unreadable():
            return self.try_to_read()

    def try_to_read(self) -> Reading:
        """Raises ReadError, which holds what was understood."""
        if self.choices.method not in (None, *METHODS):
            raise ReadError("bad_choice", field="method", value=str(self.choices.method)[:200])
        if self.into is None:
            return read_study(self.content, self.name, self.choices, _valid_matrix)
        choices = replace(self.choices, matrix=None, method=self.into.method, keep_numbers=False)
        reading = read_study(
            self.content, self.name, choices, _valid_matrix, (self.into.preset, deepcopy(self.into.matrix))
        )
        rows = reading.study.rows if reading.study else []
        limit = MAX_ROWS_ADDED_WITH_LOPA if any(row.lopa for row in rows) else MAX_ROWS_ADDED
        if not 0 < len(rows) <= limit:
            error = ReadError("too_many_to_add", limit=limit) if rows else ReadError("nothing_to_add")
            error.sheets, error.ledger = reading.sheets, reading.ledger
            raise error
        return reading


def _valid_matrix(sent: Any) -> MatrixDefinition | None:
    try:
        return clean_matrix(sent) if is_sound_json(sent) else None
    except (Invalid, ValidationError):
        return None
