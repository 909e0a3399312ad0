"""A study as read from a file: plain data in file order, with nothing calculated."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal, NamedTuple

from hazop.methods.matrix import MatrixDefinition
from importing.reading.meanings import Meaning

Status = Literal["open", "in_progress", "done", "verified", "rejected"]


class Note(NamedTuple):
    """What the file holds beside a cell's value. It is worded when it is stored, and joins the notes."""

    kind: Literal["comment", "struck", "hidden", "error"]
    column: str
    text: str


@dataclass(slots=True)
class Safeguard:
    """`layer_type` is None where the file does not say, and "" where it says that none was chosen.

    A layer meets every criterion but the `unmet`.
    """

    text: str
    tag: str = ""
    pfd: float | None = None
    is_layer: bool = False
    layer_type: str | None = None
    relies_on: str = ""
    unmet: tuple[str, ...] = ()
    extra: dict[str, str] = field(default_factory=dict)


@dataclass(slots=True)
class Recommendation:
    text: str
    number: int | None = None
    owner: str = ""
    due: date | None = None
    status: Status = "open"
    response: str = ""
    # Its number as the file writes it, where that is more than a count.
    label: str = ""
    proposed_pfd: float | None = None
    extra: dict[str, str] = field(default_factory=dict)


@dataclass(slots=True)
class Rating:
    """Levels are codes of the study's matrix, and `frequency` is in events a year.

    `unmatched` keeps what could not be read, under "likelihood", "frequency", "severity:CATEGORY",
    "detection", or "risk" for a printed class that could not be checked.
    `optional` has any of the inputs that hazop.methods.rating calls so.
    """

    likelihood: str | None = None
    frequency: float | None = None
    severity: dict[str, str] = field(default_factory=dict)
    unmatched: dict[str, str] = field(default_factory=dict)
    optional: dict[str, Any] | None = None


@dataclass(slots=True)
class Factor:
    """An enabling condition or a conditional modifier. With no category it applies to all."""

    text: str
    probability: float | None
    category: str = ""


@dataclass(slots=True)
class Lopa:
    """Indexes into `Study.safeguards` name the credited `layers`, the `sized` function, and the `overrides`.

    `has_own_target` is true where `tolerable_frequency` is not what the matrix gives the row.
    """

    initiating_frequency: float | None = None
    enabling: list[Factor] = field(default_factory=list)
    modifiers: list[Factor] = field(default_factory=list)
    layers: list[int] = field(default_factory=list)
    tolerable_frequency: float | None = None
    has_own_target: bool = False
    sized: int | None = None
    overrides: dict[int, str] = field(default_factory=dict)
    cause_tags: str = ""
    control_system_is_cause: bool = False


@dataclass(slots=True)
class Row:
    """`safeguards` and `recommendations` are indexes into the study's lists of the same names.

    Rows may share these lists, and their `ratings`. So replace them, and never change one.
    """

    consequence: str = ""
    detection: str = ""
    notes: str = ""
    ratings: dict[str, Rating] = field(default_factory=dict)
    extra: dict[str, str] = field(default_factory=dict)
    safeguards: list[int] = field(default_factory=list)
    recommendations: list[int] = field(default_factory=list)
    lopa: Lopa | None = None
    alarp: str = ""
    remarks: tuple[Note, ...] = ()
    # Here and in a node, `number` is the one to keep, once `keep_numbers` has run.
    number: str = ""
    same_as: "Row | None" = None


@dataclass(slots=True)
class Cause:
    text: str
    rows: list[Row] = field(default_factory=list)


@dataclass(slots=True)
class Deviation:
    """`notes` holds what the file says of the deviation itself, such as why it has no credible cause."""

    text: str
    guide_word: str = ""
    parameter: str = ""
    no_credible_cause: bool = False
    notes: str = ""
    causes: list[Cause] = field(default_factory=list)
    remarks: tuple[Note, ...] = ()


@dataclass(slots=True)
class Node:
    title: str
    design_intent: str = ""
    boundaries: str = ""
    operating_conditions: str = ""
    drawings: str = ""
    deviations: list[Deviation] = field(default_factory=list)
    number: str = ""
    extra: dict[str, str] = field(default_factory=dict)

    @property
    def rows(self) -> list[Row]:
        return [row for deviation in self.deviations for cause in deviation.causes for row in cause.rows]


@dataclass(slots=True)
class Participant:
    name: str
    discipline: str = ""
    company: str = ""


@dataclass(slots=True)
class FormColumn:
    """As the file shows it. `name` is its key among the extra columns, and `group` its stage's label."""

    meaning: Meaning
    name: str
    label: str
    group: str = ""
    choices: list[str] = field(default_factory=list)
    hidden: bool = False


@dataclass(slots=True)
class Study:
    """`preset` is None when the file brings a matrix of its own. `team` has one person to a line.

    `columns` are another company's, and `form` is the one that a Guideword file carries.
    """

    title: str
    method: str
    preset: str | None
    matrix: MatrixDefinition
    scope: str = ""
    site: str = ""
    team: str = ""
    assumptions: str = ""
    extra_columns: list[str] = field(default_factory=list)
    participants: list[Participant] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    safeguards: list[Safeguard] = field(default_factory=list)
    recommendations: list[Recommendation] = field(default_factory=list)
    moc_reference: str = ""
    columns: list[FormColumn] = field(default_factory=list, compare=False)
    form: dict[str, Any] | None = None
    numbering: dict[str, Any] = field(default_factory=dict)

    @property
    def rows(self) -> list[Row]:
        return [row for node in self.nodes for row in node.rows]
