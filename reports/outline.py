"""The order of a report's sections, their titles, and which are left out or made appendices."""

from collections.abc import Iterator
from typing import NamedTuple

from hazop.models import Study
from reports.models import ReportSection, ReportSettings
from reports.options import END, MOVABLE

# Sent out one by one, and seldom bound into the report.
_LEFT_OUT = ("responses",)
_APPENDICES = ("responses",)
# Where an own section goes if it names no place.
_USUAL_PLACE = "summary"


class Entry(NamedTuple):
    """`title` is blank for a built-in section that keeps its own."""

    name: str
    title: str
    included: bool
    appendix: bool
    own: ReportSection | None = None


def built_in(settings: ReportSettings, name: str) -> Entry:
    given = settings.sections.get(name, {})
    included, appendix = (
        given.get("included", name not in _LEFT_OUT),
        given.get("appendix", name in _APPENDICES),
    )
    return Entry(name, given.get("title", ""), included, appendix)


def usual_settings() -> dict[str, dict[str, bool]]:
    entries = (built_in(ReportSettings(), name) for name in MOVABLE)
    return {each.name: {"included": each.included, "appendix": each.appendix} for each in entries}


def outline_of(study: Study, settings: ReportSettings) -> Iterator[Entry]:
    """static/js/reports/outline.js orders them alike."""
    own = list(ReportSection.objects.filter(study=study).order_by("position"))
    for name in (*in_order(settings.order), END):
        for each in own:
            if (each.before or _USUAL_PLACE) == name:
                yield Entry("text", each.title, not each.hidden, each.appendix, each)
        if name != END:
            yield built_in(settings, name)


def in_order(chosen: list[str]) -> list[str]:
    """A section that the study does not list follows the one that it usually follows."""
    order = [name for name in chosen if name in MOVABLE]
    for index, name in enumerate(MOVABLE):
        if name not in order:
            order.insert(order.index(MOVABLE[index - 1]) + 1 if index else 0, name)
    return order
