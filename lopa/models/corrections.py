"""Stored results that a newer Guideword worked out differently, and who has been told."""

from django.db import models
from django.utils import timezone

from accounts.models import User
from hazop.models import Study


class Correction(models.Model):
    id = models.BigAutoField(primary_key=True)
    study = models.ForeignKey(Study, models.CASCADE, related_name="corrections")
    time = models.DateTimeField(default=timezone.now)
    kind = models.CharField(max_length=40)
    record_id = models.PositiveBigIntegerField()
    # By language: {name, before, after, why}. Worded at the time, since the record may change or go.
    words = models.JSONField()

    def __str__(self) -> str:
        return f"{self.kind} {self.record_id}"


class CorrectionsRead(models.Model):
    id = models.BigAutoField(primary_key=True)
    study = models.ForeignKey(Study, models.CASCADE, related_name="+")
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    time = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return str(self.time)
