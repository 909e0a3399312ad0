"""What happened to a function or a device in the plant."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from hazop.models import StudyRecord
from hazop.services.dates import day_text
from sil.models.design import Device
from sil.models.functions import SafetyFunction


class ServiceEvent(StudyRecord):
    """A proof test of a function is one of all its devices. The record outlives what it is about."""

    class Event(models.TextChoices):
        PROOF_TEST = "proof_test", _("Proof test")
        FAILURE = "failure", _("Failure")
        DEMAND = "demand", _("Real demand")
        SPURIOUS_TRIP = "spurious_trip", _("Spurious trip")

    class Failure(models.TextChoices):
        UNDETECTED = "dangerous_undetected", _("Dangerous undetected")
        DETECTED = "dangerous_detected", _("Dangerous detected")
        SAFE = "safe", _("Safe failure")

    date = models.DateField(_("date"))
    event = models.CharField(_("event"), max_length=20, choices=Event, default=Event.PROOF_TEST)
    function = models.ForeignKey(
        SafetyFunction,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="events",
        verbose_name=_("safety function"),
    )
    device = models.ForeignKey(
        Device, models.SET_NULL, null=True, blank=True, related_name="events", verbose_name=_("device")
    )
    # What was found. Blank for a test that passed, or a demand that was met.
    failure = models.CharField(_("failure found"), max_length=30, choices=Failure, blank=True)
    notes = models.TextField(_("notes"), blank=True)
    # The tag of the function or device, which stays when that is deleted.
    subject = models.TextField(_("tag"), blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("service record")

    def __str__(self) -> str:
        return f"{day_text(self.date)} {self.get_event_display()} {self.subject}".strip()
