"""A method's small, model-written example, as plain data."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Layer:
    """A safeguard that LOPA credits."""

    text: str
    layer_type: str
    pfd: float


@dataclass(frozen=True)
class ExampleRow:
    deviation: str
    cause: str
    consequence: str
    rating: Mapping[str, Any]
    safeguards: Sequence[str | Layer] = ()
    recommendation: str = ""
    parameter: str = ""
    guide_word: str = ""
    detection: str = ""
    # A year. With it, the row goes on to LOPA.
    initiating_frequency: float | None = None
    # What happened, and its lesson.
    incident: tuple[str, str] | None = None


@dataclass(frozen=True)
class ExampleNode:
    title: str
    design_intent: str
    rows: Sequence[ExampleRow]


@dataclass(frozen=True)
class MethodExample:
    title: "StrOrPromise"
    description: "StrOrPromise"
    nodes: Callable[[], Sequence[ExampleNode]]
    # By shipped checklist, the answers to its first questions, each with its comment.
    checklists: Callable[[], Mapping[str, Sequence[tuple[str, str]]]] = field(default=dict)


def rated(likelihood: int, **severity: int) -> dict[str, Any]:
    return {"likelihood": str(likelihood), "severity": {name: str(level) for name, level in severity.items()}}
