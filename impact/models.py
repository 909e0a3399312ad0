from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from hazop.models import Site, Study


class Bookmark(models.Model):
    """How far into a study's log the index has read. It outlives the study until its entries are swept."""

    id = models.PositiveBigIntegerField(primary_key=True)
    study = models.OneToOneField(Study, models.SET_NULL, null=True, related_name="bookmark")
    # None until all of the study has been read once.
    sequence = models.PositiveBigIntegerField(null=True)
    # What rested on each device at `ranked`. See impact.services.ranking.
    reliances = models.JSONField(default=list)
    ranked = models.PositiveBigIntegerField(null=True)

    def __str__(self) -> str:
        return f"study {self.id} at {self.sequence}"


class Entry(models.Model):
    """What a search can find: a row with all that it shows, or a record that no row shows.

    Its ids are no foreign keys, so that deleting from a study never waits for the index.
    """

    study_id = models.PositiveBigIntegerField(db_index=True)
    kind = models.CharField(max_length=40)
    record_id = models.PositiveBigIntegerField()
    # The database's full-text index is on this: see the migration `full_text`.
    words = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["record_id", "kind", "study_id"], name="one_entry_for_a_record")
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.record_id}"


class Part(models.TextChoices):
    """The part that a tag plays where it is named."""

    SAFEGUARD = "safeguard", pgettext_lazy("a tag is", "In a safeguard")
    DEVICE = "device", pgettext_lazy("a tag is", "A device of a safety function")
    CAUSE = "cause", pgettext_lazy("a tag is", "In a cause")
    TEXT = "text", pgettext_lazy("a tag is", "Named elsewhere")


class Mention(models.Model):
    """A tag in an entry. `kind` and `record_id` are those of the record that names it."""

    entry = models.ForeignKey(Entry, models.DO_NOTHING, db_constraint=False, related_name="mentions")
    study_id = models.PositiveBigIntegerField()
    part = models.CharField(max_length=10, choices=Part)
    kind = models.CharField(max_length=40)
    record_id = models.PositiveBigIntegerField()
    stem = models.TextField()
    prefix = models.TextField()
    letters = models.TextField()
    number = models.TextField()
    suffix = models.TextField()
    text = models.TextField()

    class Meta:
        indexes = [models.Index(fields=["stem", "study_id"])]

    def __str__(self) -> str:
        return self.text


class Bypass(models.Model):
    """An assessment that was acted on. It counts until someone ends it, whatever `ends` says."""

    site = models.ForeignKey(Site, models.CASCADE, related_name="bypasses")
    tags = models.JSONField(_("tags"), default=list)
    reason = models.TextField(_("reason"))
    measures = models.TextField(_("compensating measures"))
    approver = models.CharField(_("approver"), max_length=200)
    starts = models.DateTimeField(_("start"), default=timezone.now)
    ends = models.DateTimeField(_("end time"))
    kept_by = models.CharField(_("kept by"), max_length=400)
    ended = models.DateTimeField(_("back in service"), null=True, blank=True)
    ended_by = models.CharField(_("ended by"), max_length=400, blank=True)
    # As it stood at the start, in the studies that `kept_by` could read.
    assessment = models.JSONField(default=dict)
    # Each is {time, by, before}: what a later change replaced.
    amendments = models.JSONField(default=list)
    version = models.PositiveIntegerField(default=1)
    changed = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name = _("bypass")

    def __str__(self) -> str:
        return ", ".join(self.tags)

    @property
    def state(self) -> str:
        return "ended" if self.ended else "overdue" if self.ends < timezone.now() else "in_force"
