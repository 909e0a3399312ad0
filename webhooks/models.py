import base64
import secrets

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from hazop.models.records import new_key


def new_secret() -> str:
    return "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()


class Webhook(models.Model):
    url = models.CharField(max_length=2000)
    events = models.JSONField(default=list)
    active = models.BooleanField(default=True)
    secret = models.CharField(max_length=100, default=new_secret)
    # A notice holds a record's values only where this user may read its study.
    user = models.ForeignKey(User, models.CASCADE, related_name="webhooks")
    version = models.PositiveIntegerField(default=1)
    created = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.url


class Cursor(models.Model):
    """How far a webhook has read a study's log. It outlives the study, which is how a deletion is noticed."""

    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="cursors", db_index=False)
    study_id = models.PositiveBigIntegerField()
    sequence = models.PositiveBigIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["webhook", "study_id"], name="one_cursor")]

    def __str__(self) -> str:
        return f"study {self.study_id} to {self.sequence}"


class Delivery(models.Model):
    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        DELIVERED = "delivered", _("Delivered")
        FAILED = "failed", _("Failed")

    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    # The header `webhook-id`, the same at every attempt.
    key = models.CharField(max_length=40, default=new_key)
    event = models.CharField(max_length=60)
    body = models.TextField()
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    # Each is {"time", "status", "error"}.
    attempts = models.JSONField(default=list)
    next_attempt = models.DateTimeField(null=True, default=timezone.now, db_index=True)
    created = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.event
