from django.db import models
from django.utils import timezone

from accounts.models import User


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
