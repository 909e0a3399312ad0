"""What a safety function is built from."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from hazop.models import Ordered, StudyRecord
from hazop.models.fields import NumberField, ProbabilityField
from sil.models.fields import IntervalField, RateField
from sil.models.functions import SafetyFunction

# What a device takes from its type, unless it has its own.
FAILURE_DATA = (
    *("lambda_du", "lambda_dd", "lambda_s", "error_factor", "hardware_type"),
    *("capability", "prior_use", "useful_life_h", "source"),
)


class Role(models.TextChoices):
    SENSOR = "sensor", _("Sensor")
    LOGIC_SOLVER = "logic_solver", _("Logic solver")
    FINAL_ELEMENT = "final_element", _("Final element")


class FailureData(StudyRecord):
    lambda_du = RateField(_("dangerous undetected rate, λDU"))
    lambda_dd = RateField(_("dangerous detected rate, λDD"))
    lambda_s = RateField(_("safe failure rate, λS"))
    error_factor = NumberField(_("error factor"))
    hardware_type = models.CharField(
        _("type A or B"), max_length=1, choices=[("A", "A"), ("B", "B")], blank=True
    )
    capability = models.PositiveSmallIntegerField(_("systematic capability"), null=True, blank=True)
    prior_use = models.TextField(_("prior-use justification"), blank=True)
    useful_life_h = IntervalField(_("useful life"))
    source = models.TextField(_("source"), blank=True)

    class Meta(StudyRecord.Meta):
        abstract = True


class DeviceType(FailureData):
    """A make and model in a service. Changing it changes every device of the type."""

    name = models.CharField(_("name"), max_length=200)
    description = models.TextField(_("description"), blank=True)
    illustrative = models.BooleanField(_("illustrative"), default=False)
    # Of a copy from a library: see `sil.services.device_types`.
    origin = models.JSONField(_("origin"), default=dict, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("device type")

    def __str__(self) -> str:
        return self.name


class Device(FailureData):
    """One record with one set of failure rates, however many functions use it."""

    tag = models.CharField(_("tag"), max_length=100)
    description = models.TextField(_("description"), blank=True)
    device_type = models.ForeignKey(
        DeviceType,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="devices",
        verbose_name=_("device type"),
    )
    installed_on = models.DateField(_("installed on"), null=True, blank=True)
    result = models.JSONField(_("result"), default=dict, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("device")

    def __str__(self) -> str:
        return self.tag

    @property
    def type_name(self) -> str:
        return self.device_type.name if self.device_type else ""

    def datum(self, name: str) -> Any:
        """Its own, or else its type's. None when both are blank."""
        values = (getattr(holder, name, None) for holder in (self, self.device_type))
        return next((value for value in values if value not in (None, "")), None)


class VotingGroup(Ordered):
    """Channels that vote. It has a device for each channel, or one that stands for them all."""

    function = models.ForeignKey(
        SafetyFunction, models.CASCADE, related_name="groups", verbose_name=_("safety function")
    )
    role = models.CharField(_("subsystem of the function"), max_length=20, choices=Role, default=Role.SENSOR)
    voting = models.CharField(_("voting"), max_length=20, default="1oo1")
    devices = models.ManyToManyField(Device, related_name="groups", blank=True, verbose_name=_("devices"))
    beta = ProbabilityField(_("common-cause fraction, β"))
    beta_d = ProbabilityField(_("detected common-cause fraction, βD"))
    test_interval_h = IntervalField(_("proof-test interval"))
    test_coverage = ProbabilityField(_("proof-test coverage"), default=1.0)
    mission_h = IntervalField(_("mission time"))
    mttr_h = IntervalField(_("time to restore, MTTR"))
    mrt_h = IntervalField(_("repair time, MRT"))
    certified_pfd = ProbabilityField(_("certified PFD"))
    certified_pfh = RateField(_("certified PFH"))
    source = models.TextField(_("source"), blank=True)
    pst_interval_h = IntervalField(_("partial-stroke interval"))
    pst_coverage = ProbabilityField(_("partial-stroke coverage"))
    integrated = models.BooleanField(_("integrated PFD counts"), default=False)
    route_1h = models.BooleanField(_("route 1H counts"), default=False)
    detected_trips = models.BooleanField(_("a detected failure trips"), default=False)
    action = models.CharField(_("action on a trip"), max_length=100, blank=True)
    # What the figures rested on and no longer have: see `sil.services.lapses`.
    lapsed = models.JSONField(_("lapsed grounds"), default=dict, blank=True)

    class Meta(Ordered.Meta):
        verbose_name = _("voting group")

    def __str__(self) -> str:
        return f"{self.get_role_display()} {self.voting}"
