"""What an app adds to a study. Each states it once, as `CONTRIBUTION` in its module `contribution`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.http import QueryDict

from hazop import extensions
from hazop.extensions import Example, PageData, Tab, WorksheetExtension
from hazop.models import Study
from hazop.periodic import PERIODIC, Periodic
from hazop.services.errors import Refused
from hazop.services.kinds import Kind, Values, register
from hazop.services.repairs import REPAIRS
from hazop.services.steps import AFTER_STEP, OPERATIONS, Step
from hazop.services.studies import STARTERS, Starter
from hazop.services.writer import RECALCULATIONS, Recalculation, Writer


@dataclass(frozen=True, kw_only=True)
class Contribution:
    # A kind comes after those that it points at.
    kinds: Sequence[type[Kind[Any]]] = ()
    recalculations: Sequence[Recalculation] = ()
    operations: Mapping[str, Callable[[Step], Values | None]] = field(default_factory=dict)
    after_step: Sequence[Callable[[Step, Refused | None], None]] = ()
    # By name, what is done once to each study that an earlier release stored.
    repairs: Mapping[str, Callable[[Writer], None]] = field(default_factory=dict)
    starters: Mapping[str, Starter] = field(default_factory=dict)
    periodic: Sequence[Periodic] = ()
    tabs: Sequence[Tab] = ()
    # A later app may replace a loader, to give a page more records.
    loaders: Mapping[str, Callable[[Study, QueryDict], PageData]] = field(default_factory=dict)
    record_pages: Mapping[str, str] = field(default_factory=dict)
    worksheet_extensions: Sequence[WorksheetExtension] = ()
    examples: Mapping[str, Example] = field(default_factory=dict)
    slots: Mapping[str, str] = field(default_factory=dict)

    def install(self) -> None:
        """Called in the order of STUDY_APPS, so importing a module registers nothing."""
        for kind in self.kinds:
            register(kind)
        RECALCULATIONS.extend(self.recalculations)
        OPERATIONS.update(self.operations)
        AFTER_STEP.extend(self.after_step)
        REPAIRS.update(self.repairs)
        STARTERS.update(self.starters)
        PERIODIC.extend(self.periodic)
        extensions.TABS.extend(self.tabs)
        extensions.LOADERS.update(self.loaders)
        extensions.RECORD_PAGES.update(self.record_pages)
        extensions.WORKSHEET_EXTENSIONS.extend(self.worksheet_extensions)
        extensions.EXAMPLES.update(self.examples)
        for place, template in self.slots.items():
            extensions.SLOTS.setdefault(place, []).append(template)
