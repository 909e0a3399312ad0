"""Records that belong to the study, however many rows cite them."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from hazop.models.fields import ProbabilityField
from hazop.models.records import Searched, StudyRecord

CRITERIA = ("specific", "independent", "dependable", "auditable")


class Safeguard(StudyRecord, Searched):
    text = models.TextField(_("safeguard"))
    tag = models.CharField(_("tag"), max_length=100, blank=True)
    pfd = ProbabilityField(_("PFD"))
    criteria = models.JSONField(_("criteria met"), default=list, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("safeguard")

    def __str__(self) -> str:
        return self.text


class Recommendation(StudyRecord, Searched):
    class Status(models.TextChoices):
        OPEN = "open", _("Open")
        IN_PROGRESS = "in_progress", _("In progress")
        DONE = "done", _("Done")
        VERIFIED = "verified", _("Verified")
        REJECTED = "rejected", _("Rejected")

    number = models.PositiveIntegerField(_("number"), default=0)
    text = models.TextField(_("recommendation"))
    owner = models.CharField(_("owner"), max_length=300, blank=True)
    due = models.DateField(_("due date"), null=True, blank=True)
    status = models.CharField(_("status"), max_length=20, choices=Status, default=Status.OPEN)
    response = models.TextField(_("response"), blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("recommendation")
        constraints = [
            *StudyRecord.Meta.constraints,
            models.UniqueConstraint(fields=["study", "number"], name="one_recommendation_number"),
        ]

    def __str__(self) -> str:
        return self.text
