from datetime import date
from typing import Any, NoReturn

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from hazop.models import Row, Study, StudyRecord


class Revision(StudyRecord):
    """The study as it was issued. Each digest names a StoredFile."""

    study = models.ForeignKey(Study, models.PROTECT, related_name="revision_set", db_index=False)
    label = models.CharField(pgettext_lazy("revision", "label"), max_length=60)
    description = models.TextField(_("description"), blank=True)
    approved_by = models.CharField(_("approved by"), max_length=300, blank=True)
    # The user name of the member whom `approved_by` named at the time. Only their own act approves it.
    approver = models.CharField(_("approver's account"), max_length=150, blank=True)
    # Names, not users, so that they travel with an exported study.
    issued_by = models.CharField(_("issued by"), max_length=320, blank=True)
    issued = models.DateTimeField(default=timezone.now)
    sequence = models.PositiveBigIntegerField(default=0, help_text="The last change that it includes.")
    archive = models.CharField(max_length=64, blank=True, help_text="SHA-256 of the frozen records.")
    reports = models.CharField(max_length=64, blank=True, help_text="SHA-256 of the frozen reports.")
    attachments = models.JSONField(default=list, blank=True, help_text="SHA-256 of each file that it cites.")
    # It came in a file, which anyone may have edited. This is not exported, so a file cannot deny it.
    imported = models.BooleanField(default=False)

    class Meta(StudyRecord.Meta):
        verbose_name = _("revision")

    def __str__(self) -> str:
        return self.label

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("A revision is kept for good.")

    @property
    def approval_state(self) -> str:
        if hasattr(self, "signed_approval"):
            return "approved"
        return "awaiting" if self.approver else "typed" if self.approved_by else "none"

    @property
    def approval(self) -> str:
        signed = getattr(self, "signed_approval", None)
        return approval_in_words(self.approval_state, signed.author if signed else self.approved_by)

    @property
    def approved_on(self) -> date | None:
        signed = getattr(self, "signed_approval", None)
        return timezone.localdate(signed.written) if signed else None


def approval_in_words(state: str, name: str) -> str:
    """A name that someone else typed is never shown as a signature."""
    templates = {"typed": _("%(name)s (typed name)"), "awaiting": _("Awaiting the approval of %(name)s")}
    return str(templates.get(state, "%(name)s")) % {"name": name}


class Approval(StudyRecord):
    """The approver's own act."""

    revision = models.OneToOneField(
        Revision, models.CASCADE, related_name="signed_approval", verbose_name=_("revision")
    )
    author = models.CharField(_("author"), max_length=320, blank=True)
    written = models.DateTimeField(default=timezone.now)

    class Meta(StudyRecord.Meta):
        verbose_name = _("approval")

    def __str__(self) -> str:
        return str(self.revision)


class Closure(StudyRecord):
    """One closing or reopening. The latest decides `Study.closed`."""

    class Action(models.TextChoices):
        CLOSE = "close", pgettext_lazy("study", "Closed")
        REOPEN = "reopen", pgettext_lazy("study", "Reopened")

    action = models.CharField(_("status"), max_length=6, choices=Action)
    reason = models.TextField(_("reason"), blank=True)
    author = models.CharField(_("author"), max_length=320, blank=True)
    written = models.DateTimeField(default=timezone.now)

    class Meta(StudyRecord.Meta):
        verbose_name = _("closure")

    def __str__(self) -> str:
        return self.get_action_display()


class Revalidation(StudyRecord):
    """What a copy remembers of its origin. `baseline` is the digest of the origin's records."""

    origin_title = models.CharField(_("origin"), max_length=300, blank=True)
    origin_revision = models.CharField(_("revision"), max_length=60, blank=True)
    baseline = models.CharField(max_length=64, blank=True)
    author = models.CharField(_("author"), max_length=320, blank=True)
    started = models.DateTimeField(default=timezone.now)

    class Meta(StudyRecord.Meta):
        verbose_name = _("revalidation")
        constraints = [
            *StudyRecord.Meta.constraints,
            models.UniqueConstraint(fields=["study"], name="one_origin"),
        ]

    def __str__(self) -> str:
        return self.origin_title


class Review(StudyRecord):
    """Where one copied row stands in a revalidation. A row that was added since has none."""

    class State(models.TextChoices):
        PENDING = "pending", _("To review")
        CONFIRMED = "confirmed", pgettext_lazy("row", "Confirmed")
        CHANGED = "changed", pgettext_lazy("row", "Changed")

    row = models.OneToOneField(Row, models.CASCADE, related_name="review", verbose_name=_("row"))
    confirmed = models.BooleanField(pgettext_lazy("row", "confirmed"), default=False)
    state = models.CharField(_("status"), max_length=10, choices=State, default=State.PENDING)
    baseline = models.CharField(
        max_length=32, blank=True, help_text="The row's fingerprint when it was copied."
    )
    vouched = models.CharField(
        max_length=32,
        blank=True,
        help_text="The fingerprint of the words around the row when it was confirmed.",
    )
    reviewed_by = models.CharField(max_length=320, blank=True)
    reviewed_on = models.DateField(null=True, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("row review")

    def __str__(self) -> str:
        return str(self.row)
