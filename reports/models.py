from django.db import models
from django.utils.translation import gettext_lazy as _

from hazop.models import StudyRecord


class Letterhead(StudyRecord):
    """What a study's reports print on their cover and on every page."""

    company = models.CharField(_("prepared by"), max_length=200, blank=True)
    client = models.CharField(_("client"), max_length=200, blank=True)
    document_number = models.CharField(_("document number"), max_length=60, blank=True)
    # The digest of a StoredFile.
    logo = models.CharField(_("logo"), max_length=64, blank=True)

    class Meta(StudyRecord.Meta):
        db_table = "exchange_letterhead"
        verbose_name = _("letterhead")
        constraints = [
            *StudyRecord.Meta.constraints,
            models.UniqueConstraint(fields=["study"], name="one_letterhead"),
        ]

    def __str__(self) -> str:
        return self.document_number
