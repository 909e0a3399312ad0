"""What a task is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from hazop.services.errors import Refused

# A fraction from 0 to 1, and the step in the reader's language.
Progress = Callable[[float, str], None]


@dataclass(frozen=True)
class File:
    name: str
    content_type: str
    content: bytes


@dataclass(frozen=True)
class Outcome:
    result: dict[str, Any] = field(default_factory=dict)
    file: File | None = None
    # Where a page that follows the job goes when it is done.
    next_page: str = ""


Task = Callable[..., Outcome]


class TaskFailed(Refused):
    """A task's own refusal, carried over from its process, or the news that the process died."""

    def __init__(self, message: str, status: int = 500, details: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.status, self._details = status, details

    def details(self) -> dict[str, Any]:
        return self._details or super().details()


def ignore_progress(fraction: float, step: str) -> None:
    """For callers that nobody watches."""
