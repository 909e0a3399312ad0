"""The record of tests, failures and demands, as a kind. No figure of the study follows from it."""

from collections.abc import Collection
from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from hazop.models import Change
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind
from hazop.services.writer import Writer
from sil.models import ServiceEvent

_EARLIEST_YEAR = 1950


class ServiceEventKind(Kind[ServiceEvent]):
    name = "service_event"
    model = ServiceEvent
    inputs = ("date", "event", "function", "device", "failure", "notes")
    results = recorded = ("subject",)

    def allows_when_closed(self, change: Change) -> bool:
        """A plant runs for years after its study has ended."""
        return True

    def prepare(self, writer: Writer, record: ServiceEvent, changed: Collection[str]) -> None:
        # A day's grace, for a plant whose clock is ahead of the server's.
        if "date" in changed and record.date > timezone.localdate() + timedelta(days=1):
            raise Invalid({"date": _("This date is in the future. Record only what has happened.")})
        if record.date.year < _EARLIEST_YEAR:
            raise Invalid({"date": _("The year is out of range.")})
        if (record.function or record.device) and not writer.imports:
            record.subject = str(record.device or record.function)
