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

    UNFINISHED = (Status.OPEN, Status.IN_PROGRESS)

    number = models.PositiveIntegerField(_("number"), default=0)
    text = models.TextField(_("recommendation"))
    owner = models.CharField(_("owner"), max_length=300, blank=True)
    due = models.DateField(_("due date"), null=True, blank=True)
    status = models.CharField(_("status"), max_length=20, choices=Status, default=Status.OPEN)
    # What was done, or why it was rejected.
    response = models.TextField(_("response"), blank=True)
    # User names, not users, so that they travel with an exported study.
    assignee = models.CharField(_("owner's account"), max_length=150, blank=True, db_index=True)
    closed_by = models.CharField(_("closed by"), max_length=150, blank=True)
    closed_on = models.DateField(_("closed on"), null=True, blank=True)
    verified_by = models.CharField(_("verified by"), max_length=150, blank=True)
    verified_on = models.DateField(_("verified on"), null=True, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("recommendation")
        constraints = [
            *StudyRecord.Meta.constraints,
            models.UniqueConstraint(fields=["study", "number"], name="one_recommendation_number"),
        ]

    def __str__(self) -> str:
        return self.text
