"""Jobs: tasks that run on after their request, with their state in the database."""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from functools import partial
from threading import Thread
from typing import Any

from django.db import OperationalError, connection
from django.db.models import Q, QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.models import Study
from hazop.services.errors import Missing, Refused, Unavailable, is_outage
from jobs.models import Job
from jobs.process import children_see_the_data, release_connection, run_in_child
from jobs.tasks import File, Outcome, Task, ignore_progress

KEPT = timedelta(hours=12)
GIVEN_UP_AFTER = timedelta(seconds=45)
MOST_UNFINISHED = 5
MOST_FINISHED = 20
_HEARTBEAT_SECONDS = 3
_PROGRESS_SECONDS = 0.5


class Busy(Refused):
    status = 429
    code = "busy"


class _Cancelled(Exception):
    pass


def start_job(user: User, title: str, task: Task, *arguments: Any, study: Study | None = None) -> Job:
    """Inside a transaction, which a child could not see into, the job is done before this returns."""
    _clean_up(user)
    if user.jobs.filter(state__in=Job.UNFINISHED).count() >= MOST_UNFINISHED:
        raise Busy(_("You have several imports or reports under way. Wait for one to end, or cancel it."))
    job = Job.objects.create(user=user, study=study, title=title)
    if children_see_the_data():
        Thread(
            target=_supervise, args=[job.id, translation.get_language(), task, arguments], daemon=True
        ).start()
    else:
        _finish(job.id, partial(task, ignore_progress, *arguments))
        job.refresh_from_db()
    return job


def jobs_of(user: User) -> QuerySet[Job]:
    """A job is its starter's alone, and only while they belong to its study."""
    studies = Study.objects.visible_to(user).values("id")
    jobs = user.jobs.filter(Q(study=None) | Q(study__in=studies), created__gt=timezone.now() - KEPT)
    return jobs.defer("content").order_by("-id")


def find_job(user: User, key: str) -> Job:
    job = jobs_of(user).filter(key=key).first()
    if job is None:
        raise Missing(_("This job was cancelled, or its result is no longer kept."))
    if not job.finished and job.heartbeat < timezone.now() - GIVEN_UP_AFTER:
        _give_up_on_lost(user)
        return find_job(user, key)
    return job


def file_of(job: Job) -> File:
    if not job.file_name:
        raise Missing(_("This job has no file, or none yet."))
    return File(job.file_name, job.content_type, bytes(job.content))


def cancel(job: Job) -> None:
    """The server that runs it finds it gone at its next heartbeat, and stops the child."""
    Job.objects.filter(pk=job.id).delete()


def _clean_up(user: User) -> None:
    _give_up_on_lost(user)
    oldest = user.jobs.exclude(state__in=Job.UNFINISHED).order_by("-id")[MOST_FINISHED:]
    expired = Q(created__lt=timezone.now() - KEPT) | Q(pk__in=list(oldest.values_list("id", flat=True)))
    Job.objects.filter(expired).delete()


def _give_up_on_lost(user: User) -> None:
    give_up(user.jobs.filter(heartbeat__lt=timezone.now() - GIVEN_UP_AFTER))


def give_up(jobs: QuerySet[Job]) -> None:
    lost = jobs.filter(state__in=Job.UNFINISHED)
    lost.update(state=Job.State.FAILED, error=_("The server stopped before this was done. Start it again."))


def _supervise(job_id: int, language: str, task: Task, arguments: tuple[Any, ...]) -> None:
    pulse = _Pulse(job_id)
    try:
        with translation.override(language), suppress(_Cancelled):
            _finish(job_id, partial(run_in_child, task, *arguments, progress=pulse.note, tick=pulse.beat))
    finally:
        connection.close()


def _finish(job_id: int, work: Callable[[], Outcome]) -> None:
    job = Job.objects.filter(pk=job_id)
    try:
        outcome = work()
        file = outcome.file or File("", "", b"")
        job.update(
            state=Job.State.DONE,
            progress=1,
            step="",
            error="",
            result=outcome.result,
            next_page=outcome.next_page,
            file_name=file.name,
            content_type=file.content_type,
            content=file.content,
        )
    except Refused as refusal:
        job.update(state=Job.State.FAILED, error=str(refusal), result=refusal.details())
    except (OSError, OperationalError) as error:
        logging.getLogger(__name__).error("Job %d failed: %s", job_id, error)
        said = (
            Unavailable(error) if is_outage(error) else _("The server could not do this work: see its log.")
        )
        job.update(state=Job.State.FAILED, error=str(said))


class _Pulse:
    """Writes progress at most twice a second, and a sign of life when there is none."""

    def __init__(self, job_id: int) -> None:
        self._job = Job.objects.filter(pk=job_id)
        self._news: dict[str, Any] = {}
        self._written = time.monotonic() - _PROGRESS_SECONDS

    def note(self, fraction: float, step: str) -> None:
        self._news = {"state": Job.State.RUNNING, "progress": min(max(fraction, 0), 1), "step": step}

    def beat(self) -> None:
        if time.monotonic() - self._written < (_PROGRESS_SECONDS if self._news else _HEARTBEAT_SECONDS):
            return
        # On SQLite the child itself may hold the database for a long time.
        with suppress(OperationalError):
            if not self._job.update(heartbeat=timezone.now(), **self._news):
                raise _Cancelled
            self._news = {}
        self._written = time.monotonic()
        release_connection()
