"""A safeguard belongs to the study, however many rows cite it."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from hazop.models.fields import ProbabilityField
from hazop.models.formed import Extended
from hazop.models.records import Searched, StudyRecord

CRITERIA = ("specific", "independent", "dependable", "auditable")


class LayerType(models.TextChoices):
    """Decides which of LOPA's rules of credit apply."""

    CONTROL_LOOP = "control_loop", _("Control loop")
    ALARM = "alarm", _("Alarm and operator")
    SIF = "sif", _("Safety function (SIF)")
    RELIEF = "relief", _("Relief device")
    PASSIVE = "passive", _("Passive barrier")
    MITIGATION = "mitigation", _("Mitigation system")
    CHECK_VALVE = "check_valve", _("Lone ordinary check valve")
    BACKFLOW = "backflow", _("High-integrity backflow protection")
    TRAINING = "training", _("Training")
    PROCEDURE = "procedure", _("Procedure")
    INSPECTION = "inspection", _("Inspection")
    MAINTENANCE = "maintenance", _("Maintenance")
    OTHER = "other", _("Other layer")


class Safeguard(StudyRecord, Searched, Extended):
    text = models.TextField(_("safeguard"))
    tag = models.CharField(_("tag"), max_length=100, blank=True)
    pfd = ProbabilityField(_("PFD"))
    criteria = models.JSONField(_("criteria met"), default=list, blank=True)
    layer_type = models.CharField(_("type of layer"), max_length=20, choices=LayerType, blank=True)
    # The tags of the sensors, logic and valves that it needs, with commas between them.
    equipment = models.TextField(_("equipment relied on"), blank=True)
    # A copy of a library entry: {name, pfd, source}. It is the PFD's source only while the two agree.
    pfd_reference = models.JSONField(_("library entry"), default=dict, blank=True)
    pfd_justification = models.TextField(_("justification of the PFD"), blank=True)
    # The figure that the justification was written about, once that has been changed.
    justified_for = models.FloatField(_("figure that was justified"), null=True, blank=True)
    # True while the PFD follows the verification of a safety function.
    pfd_linked = models.BooleanField(default=False)
    # The tags of a safety function's devices. LOPA treats them as it does `equipment`.
    design_tags = models.JSONField(default=list, blank=True)
    # What a safety function's design gives, once it is begun: {pfd, doubts, shortfalls}.
    design = models.JSONField(default=dict, blank=True)
    # What a design gave before it was taken apart, where that was worse than `pfd` claims.
    former_design_pfd = ProbabilityField(_("PFD of its former design"))

    class Meta(StudyRecord.Meta):
        verbose_name = _("safeguard")

    def __str__(self) -> str:
        return self.text
