"""A study's libraries: the shipped entries, with the team's changes and additions."""

from collections.abc import Collection
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.methods.quantities import parse_number
from hazop.models import Study
from hazop.models.fields import read_quantity
from hazop.services.access import require_editor
from hazop.services.cleaning import clean_text
from hazop.services.errors import Invalid, Missing
from hazop.services.kinds import Kind, Values, kind_of
from hazop.services.writer import Writer
from lopa.methods.findings import check_probability
from lopa.methods.libraries import INITIATING_EVENTS, LAYERS, ROW_SOURCE, annual_frequency
from lopa.models import LibraryEntry
from lopa.services.refusals import refusing

EVENTS = LibraryEntry.Library.EVENTS.value
_EVENT_PARTS = ("name", "rate", "unit", "source", "control_system")


class LibraryEntryKind(Kind[LibraryEntry]):
    name = "library_entry"
    model = LibraryEntry
    inputs = ("library", "code", "name", "value", "unit", "control_system", "layer_type", "source", "hidden")

    def prepare(self, writer: Writer, record: LibraryEntry, changed: Collection[str]) -> None:
        record.code = record.code or record.key
        same = self.objects.filter(study=writer.study, library=record.library, code=record.code)
        if same.exclude(pk=record.id).exists():
            raise Invalid({"code": _("The study already has its own entry with this code.")})
        for entry in shipped():
            cited = (entry["code"], entry["source"]) == (record.code, record.source)
            # A published source must not vouch for a figure that the team has changed.
            if cited and (entry["value"], entry["unit"]) != (record.value, record.unit):
                record.source = ""
        with refusing("value"):
            if record.library == EVENTS:
                annual_frequency(record.value, record.unit)
            else:
                check_probability("value", record.value)


@cache
def shipped() -> tuple[Values, ...]:
    """In English, with the fields of a LibraryEntry."""
    blank = kind_of(LibraryEntry).values(LibraryEntry())
    events = (
        {"library": EVENTS, "value": each.rate, "unit": each.unit, "control_system": each.control_system}
        for each in INITIATING_EVENTS
    )
    layers = ({"library": "layers", "value": each.pfd, "layer_type": each.kind} for each in LAYERS)
    named: list[Any] = [*INITIATING_EVENTS, *LAYERS]
    return tuple(
        blank | figures | {"code": each.code, "name": each.name, "source": each.source}
        for each, figures in zip(named, [*events, *layers], strict=True)
    )


@cache
def shipped_words() -> frozenset[str]:
    return frozenset(entry[part] for entry in shipped() for part in ("name", "source")) | {ROW_SOURCE}


def in_language(text: str) -> str:
    """Shipped words follow the reader. The team's own are left as they are."""
    return _(text) if text in shipped_words() else text


def entries(study: Study) -> list[Values]:
    """What the study can choose from."""
    kind = kind_of(LibraryEntry)
    own = map(kind.values, kind.objects.filter(study=study).order_by("id"))
    merged = {(entry["library"], entry["code"]): entry for entry in (*shipped(), *own)}
    return [entry for entry in merged.values() if not entry["hidden"]]


def entry_for(study: Study, library: str, code: Any) -> Values:
    for entry in entries(study):
        if (entry["library"], entry["code"]) == (library, code):
            return entry
    raise ValidationError(_("The library has no entry “%s”.") % str(code)[:80])


def event_copy(study: Study, code: str) -> Values:
    entry = entry_for(study, EVENTS, code)
    return {part: entry["value" if part == "rate" else part] for part in _EVENT_PARTS}


def layer_values(study: Study, code: Any) -> Values:
    """What to set on a safeguard so that it takes its PFD from the library."""
    try:
        entry = entry_for(study, "layers", code)
    except ValidationError as error:
        raise Invalid({"entry": error.messages}) from None
    reference = {"name": entry["name"], "pfd": entry["value"], "source": entry["source"]}
    values = {"pfd": entry["value"], "pfd_reference": reference}
    return values | ({"layer_type": entry["layer_type"]} if entry["layer_type"] else {})


def clean_event(sent: Values) -> Values:
    """A scenario's copy of an initiating event."""
    if not sent:
        return {}
    if not set(sent) <= set(_EVENT_PARTS) or not isinstance(sent.get("control_system", False), bool):
        raise ValidationError(_("A library entry has only: %s.") % ", ".join(_EVENT_PARTS))
    return {
        "name": clean_text(sent.get("name")),
        "rate": read_quantity(parse_number, sent.get("rate")),
        "unit": sent.get("unit", "year"),
        "source": clean_text(sent.get("source")),
        "control_system": sent.get("control_system", False),
    }


def copy_libraries(writer: Writer, other_id: Any) -> int:
    """Takes over the changes and additions of another of the user's studies. Gives their count."""
    require_editor(writer)
    studies = Study.objects.visible_to(writer.user).exclude(pk=writer.study.id)
    if other_id not in studies.values_list("id", flat=True):
        raise Missing(_("There is no such study among your other studies."), field="source")
    kind = kind_of(LibraryEntry)
    own = {(entry.library, entry.code): entry for entry in kind.objects.filter(study=writer.study)}
    theirs = list(kind.objects.filter(study=other_id).order_by("id"))
    for entry in theirs:
        if mine := own.get((entry.library, entry.code)):
            writer.update(mine, kind.values(entry))
        else:
            writer.create(LibraryEntry, kind.values(entry))
    return len(theirs)
