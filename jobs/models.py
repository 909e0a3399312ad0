from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from hazop.models import Study
from hazop.models.records import new_key


class Job(models.Model):
    """Long work that one person waits for. It is in the database so that any server can answer for it."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")

    UNFINISHED = (State.WAITING, State.RUNNING)

    key = models.CharField(max_length=40, default=new_key, unique=True)
    user = models.ForeignKey(User, models.CASCADE, related_name="jobs")
    study = models.ForeignKey(Study, models.CASCADE, null=True, blank=True, related_name="jobs")
    title = models.TextField()
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    progress = models.FloatField(default=0)
    step = models.TextField(blank=True)
    error = models.TextField(blank=True)
    result = models.JSONField(default=dict, blank=True)
    # Where the browser goes when the job is done.
    next_page = models.TextField(blank=True)
    file_name = models.TextField(blank=True)
    content_type = models.CharField(max_length=100, blank=True)
    content = models.BinaryField(default=b"")
    created = models.DateTimeField(default=timezone.now)
    # The last sign of life from the server that runs it.
    heartbeat = models.DateTimeField(default=timezone.now)

    class Meta:
        db_table = "exchange_job"

    def __str__(self) -> str:
        return self.title

    @property
    def finished(self) -> bool:
        return self.state not in self.UNFINISHED
