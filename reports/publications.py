"""A study's documents other than its report. Each gets the report's cover, control, template and freezing."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from hazop.models import Study
from reports.contents.source import Source
from reports.document import Section

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Publication:
    title: "StrOrPromise"
    sections: Callable[[Source], list[Section]]
    # Whether the Report page offers it, and a revision freezes it.
    offered: Callable[[Study], bool]


# By the name that `?document=` gives.
PUBLICATIONS: dict[str, Publication] = {}
