from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from hazop.models import Recommendation, StudyRecord


class Evidence(StudyRecord):
    """A file that shows what was done about a recommendation."""

    recommendation = models.ForeignKey(
        Recommendation, models.CASCADE, related_name="evidence", verbose_name=_("recommendation")
    )
    name = models.CharField(_("file name"), max_length=200)
    digest = models.CharField(_("SHA-256"), max_length=64)
    media_type = models.CharField(_("file type"), max_length=100, blank=True)
    size = models.PositiveIntegerField(_("size in bytes"), default=0)
    author = models.CharField(_("author"), max_length=150, blank=True)
    added = models.DateTimeField(default=timezone.now)

    class Meta(StudyRecord.Meta):
        verbose_name = _("evidence")

    def __str__(self) -> str:
        return self.name


class Waiver(StudyRecord):
    """Sets one finding of the study check aside, for as long as its facts stay the same."""

    finding = models.CharField(_("finding"), max_length=200)
    facts = models.CharField(_("fingerprint of the facts"), max_length=64)
    # The finding in words, as it stood: the log and the archive can then be read without the check.
    text = models.TextField(_("what was waived"), blank=True)
    reason = models.TextField(_("reason"))
    author = models.CharField(_("author"), max_length=150, blank=True)
    written = models.DateTimeField(default=timezone.now)

    class Meta(StudyRecord.Meta):
        verbose_name = _("waiver")

    def __str__(self) -> str:
        return self.text or self.finding
