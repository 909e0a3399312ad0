from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models import User
from hazop.models import Row, Site, Study, StudyRecord
from hazop.models.records import new_key


class Receipt(models.Model):
    """The answer to a POST with an Idempotency-Key, where there is no study's log to keep it."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+", db_index=False)
    receipt = models.CharField(max_length=64)
    answer = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "receipt"], name="one_site_receipt")]

    def __str__(self) -> str:
        return self.receipt


class Removal(models.Model):
    """A record outside any study that this user could see, and no longer can."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    model = models.CharField(max_length=40)
    record_id = models.PositiveBigIntegerField()
    time = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.model} {self.record_id}"


class Template(models.Model):
    """A study's set-up without its findings. With no site, it is its maker's own."""

    site = models.ForeignKey(Site, models.CASCADE, null=True, blank=True, related_name="templates")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    # The same on every computer that the template travels to.
    key = models.CharField(max_length=40, default=new_key, db_index=True)
    name = models.CharField(_("name"), max_length=200)
    method = models.CharField(_("method"), max_length=10)
    content = models.JSONField(default=dict)
    # By part, a digest of the content, so that a study can tell what has changed since it started.
    parts = models.JSONField(default=dict)
    version = models.PositiveIntegerField(default=1)
    changed = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name


class Library(models.TextChoices):
    EVENTS = "events", _("Initiating events")
    LAYERS = "layers", _("Layers")
    DEVICE_TYPES = "device_types", _("Device types")


class SiteEntry(models.Model):
    """`values` are those of a study's library entry or device type."""

    site = models.ForeignKey(Site, models.CASCADE, related_name="entries", db_index=False)
    library = models.CharField(_("library"), max_length=20, choices=Library)
    code = models.CharField(_("code"), max_length=40, default=new_key)
    values = models.JSONField(default=dict)
    version = models.PositiveIntegerField(default=1)
    changed = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["site", "library", "code"], name="one_site_entry")]

    def __str__(self) -> str:
        return str(self.values.get("name", ""))


class Provenance(StudyRecord):
    """Where a study got something, and how that stood when the team last looked at it."""

    TEMPLATE = "template"

    library = models.CharField(
        _("library"), max_length=20, choices=[(TEMPLATE, _("Template")), *Library.choices]
    )
    code = models.CharField(_("code"), max_length=40)
    source = models.CharField(_("source"), max_length=300)
    seen = models.JSONField(default=dict, blank=True)

    class Meta(StudyRecord.Meta):
        verbose_name = _("origin of a copy")

    def __str__(self) -> str:
        return self.source


class CopiedRow(StudyRecord):
    """Marks a row that came from another study, until someone has reviewed it here."""

    class Flag(models.TextChoices):
        MAPPED = "mapped", _("A rating was mapped from another matrix.")
        UNRATED = "unrated", _("A rating had no safe place in this matrix, and was left blank.")
        LOPA = "lopa", _("Its LOPA was not copied.")
        REFERENCE = "reference", _("It referred to a row that was not copied.")

    row = models.OneToOneField(Row, models.CASCADE, related_name="copied", verbose_name=_("row"))
    source = models.TextField(_("copied from"), blank=True)
    flags = models.JSONField(_("warnings"), default=list, blank=True)
    reviewed = models.BooleanField(pgettext_lazy("row", "reviewed"), default=False)

    class Meta(StudyRecord.Meta):
        verbose_name = _("copied row")

    def __str__(self) -> str:
        return self.source


class Tally(models.Model):
    """A study's counts for its site's page. They hold while `basis` is that of the study."""

    study = models.OneToOneField(Study, models.CASCADE, primary_key=True, related_name="tally")
    basis = models.CharField(max_length=80)
    counts = models.JSONField()

    def __str__(self) -> str:
        return self.basis


class DigestChoice(models.Model):
    user = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="+")
    wanted = models.BooleanField(default=True)
    language = models.CharField(max_length=10, blank=True)

    def __str__(self) -> str:
        return self.language


class SentReminder(models.Model):
    """Whichever server stores this is the one that sends it."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=120)
    day = models.DateField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_sent_reminder")]

    def __str__(self) -> str:
        return self.key
