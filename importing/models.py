from typing import Any

from django.db import models
from django.utils import timezone

from accounts.models import User
from hazop.models import Study
from hazop.models.records import new_key


class Upload(models.Model):
    """A file that is being previewed. It is in the database because any server may get the next request."""

    key = models.CharField(max_length=40, default=new_key, unique=True)
    user = models.ForeignKey(User, models.CASCADE, related_name="uploads")
    file_name = models.TextField()
    choices = models.JSONField(default=dict, blank=True)
    # The name of the saved mapping that the choices began from.
    mapping = models.TextField(blank=True)
    preview = models.JSONField(null=True, blank=True)
    created = models.DateTimeField(default=timezone.now)
    # The study that its rows would join.
    study = models.ForeignKey(Study, models.CASCADE, null=True, blank=True, related_name="+")
    content = models.BinaryField()
    # See `Preview.packed`.
    pages = models.BinaryField(default=bytes)

    class Meta:
        db_table = "exchange_upload"

    def __str__(self) -> str:
        return self.file_name


class ImportMapping(models.Model):
    """A user's corrections for one layout of worksheet, which `columns` recognises."""

    user = models.ForeignKey(User, models.CASCADE, related_name="import_mappings", db_index=False)
    name = models.CharField(max_length=100)
    choices = models.JSONField()
    columns = models.JSONField(default=list, blank=True)
    saved = models.DateTimeField(default=timezone.now)

    class Meta:
        db_table = "exchange_importmapping"
        constraints = [models.UniqueConstraint(fields=["user", "name"], name="one_mapping_of_a_name")]

    def __str__(self) -> str:
        return self.name


class ImportRecord(models.Model):
    """A file that a study came from, or that was added to it. Its warnings are data, worded when shown."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="import_records")
    file_name = models.TextField()
    sha256 = models.CharField(max_length=64)
    format = models.CharField(max_length=20)
    user = models.CharField(max_length=150)
    time = models.DateTimeField(default=timezone.now)
    warnings = models.JSONField(default=list, blank=True)
    # Every page of the study asks for this.
    open_warnings = models.PositiveIntegerField(default=0)
    # The totals of `Ledger`. A JSON file has no cells.
    ledger = models.JSONField(null=True, blank=True)

    class Meta:
        db_table = "exchange_importrecord"

    def __str__(self) -> str:
        return self.file_name

    def save(self, *args: Any, **options: Any) -> None:
        self.open_warnings = sum(not warning.get("cleared") for warning in self.warnings)
        super().save(*args, **options)
