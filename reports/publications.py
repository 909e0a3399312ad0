"""A study's documents other than its report. Each gets the report's cover, control, template and freezing."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from hazop.models import Study
from reports.contents.cause_effect import chart_section
from reports.contents.source import Source
from reports.contents.srs import has_functions, srs_sections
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
PUBLICATIONS: dict[str, Publication] = {
    "srs": Publication(_("Safety requirements specification"), srs_sections, has_functions),
    "cause-effect": Publication(
        pgettext_lazy("SIL", "Cause and effect chart"), lambda source: [chart_section(source)], has_functions
    ),
}
