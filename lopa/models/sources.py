"""Models whose result is a frequency that other records follow."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from hazop.models import Ordered, Row
from hazop.models.fields import FrequencyField


class HumanTask(Ordered):
    class Profile(models.TextChoices):
        NUREG = "nureg", _("Nuclear (NUREG)")
        PROCESS = "process", _("Process industry")

    class Dependence(models.TextChoices):
        ZERO = "zero", pgettext_lazy("dependence", "None")
        LOW = "low", pgettext_lazy("dependence", "Low")
        MODERATE = "moderate", pgettext_lazy("dependence", "Moderate")
        HIGH = "high", pgettext_lazy("dependence", "High")
        COMPLETE = "complete", pgettext_lazy("dependence", "Complete")

    name = models.TextField(_("task"), blank=True)
    profile = models.CharField(_("profile in use"), max_length=10, choices=Profile, default=Profile.NUREG)
    has_diagnosis = models.BooleanField(_("has a diagnosis part"), default=True)
    has_action = models.BooleanField(_("has an action part"), default=True)
    # Each maps a factor to its level. An unnamed factor is nominal.
    diagnosis = models.JSONField(_("diagnosis"), default=dict, blank=True)
    action = models.JSONField(pgettext_lazy("SPAR-H", "action"), default=dict, blank=True)
    dependence = models.CharField(_("dependence"), max_length=10, choices=Dependence, default=Dependence.ZERO)
    opportunities_per_year = FrequencyField(_("opportunities a year"))
    justification = models.TextField(_("justification"), blank=True)
    result = models.JSONField(default=dict, blank=True)

    class Meta(Ordered.Meta):
        verbose_name = _("human task")

    def __str__(self) -> str:
        return self.name


class EventTree(Ordered):
    """It starts from one of: a frequency of its own, a task, or a row's current frequency."""

    name = models.TextField(_("initiating event"), blank=True)
    initiating_frequency = FrequencyField(_("initiating frequency"))
    task = models.ForeignKey(
        HumanTask, models.SET_NULL, null=True, blank=True, related_name="trees", verbose_name=_("human task")
    )
    row = models.ForeignKey(
        Row, models.SET_NULL, null=True, blank=True, related_name="+", verbose_name=_("row")
    )
    justification = models.TextField(_("justification"), blank=True)
    # By key: {after, order, name, probability, rest, source}. One field, so that a fork changes as a whole.
    branches = models.JSONField(_("branches"), default=dict, blank=True)
    result = models.JSONField(default=dict, blank=True)

    class Meta(Ordered.Meta):
        verbose_name = _("event tree")

    def __str__(self) -> str:
        return self.name
