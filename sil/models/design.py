"""What a safety function is built from."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from hazop.models import Ordered, StudyRecord
from hazop.models.fields import ProbabilityField
from sil.models.fields import IntervalField, RateField
from sil.models.functions import SafetyFunction


class Role(models.TextChoices):
    SENSOR = "sensor", _("Sensor")
    LOGIC_SOLVER = "logic_solver", _("Logic solver")
    FINAL_ELEMENT = "final_element", _("Final element")


class Device(StudyRecord):
    """One record with one set of failure rates, however many functions use it."""

    tag = models.CharField(_("tag"), max_length=100)
    description = models.TextField(_("description"), blank=True)
    lambda_du = RateField(_("dangerous undetected rate, λDU"))
    lambda_dd = RateField(_("dangerous detected rate, λDD"))
    source = models.TextField(_("source"), blank=True)
    result = models.JSONField(_("result"), default=dict, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("device")

    def __str__(self) -> str:
        return self.tag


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

    class Meta(Ordered.Meta):
        verbose_name = _("voting group")

    def __str__(self) -> str:
        return f"{self.get_role_display()} {self.voting}"
