"""A recommendation belongs to the study, however many rows cite it."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from hazop.methods.numbering import recommendation_label
from hazop.models.fields import ProbabilityField
from hazop.models.formed import Extended, Labelled
from hazop.models.records import Searched, StudyRecord
from hazop.models.safeguards import LayerType, Safeguard


class Recommendation(StudyRecord, Searched, Extended, Labelled):
    class Status(models.TextChoices):
        OPEN = "open", _("Open")
        IN_PROGRESS = "in_progress", _("In progress")
        DONE = "done", _("Done")
        VERIFIED = "verified", _("Verified")
        REJECTED = "rejected", _("Rejected")

    UNFINISHED = (Status.OPEN, Status.IN_PROGRESS)

    number = models.PositiveIntegerField(_("number"), default=0)
    # For a pattern that counts by node: {"node": its key, "n": the count there}.
    place = models.JSONField(default=dict, blank=True)
    text = models.TextField(_("recommendation"))
    owner = models.CharField(_("owner"), max_length=300, blank=True)
    due = models.DateField(_("due date"), null=True, blank=True)
    status = models.CharField(_("status"), max_length=20, choices=Status, default=Status.OPEN)
    # What was done, or why it was rejected.
    response = models.TextField(_("response"), blank=True)
    proposed_pfd = ProbabilityField(_("proposed PFD"))
    proposed_type = models.CharField(_("type of layer"), max_length=20, choices=LayerType, blank=True)
    # The safeguard that would have the proposed PFD. With none, the proposal is a new layer.
    proposed_for = models.ForeignKey(
        Safeguard, models.SET_NULL, null=True, blank=True, related_name="+", verbose_name=_("improves")
    )
    external_id = models.CharField(_("external id"), max_length=200, blank=True, db_index=True)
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

    @property
    def shown_number(self) -> str:
        return recommendation_label(self.number, self.label)
