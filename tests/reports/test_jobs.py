import os
import pickle
import subprocess
import sys
from datetime import timedelta

import pytest
from django.utils import timezone, translation
from filelock import FileLock

from hazop.models import Membership, Study
from jobs.background import MOST_UNFINISHED, Busy, start_job
from jobs.models import Job
from jobs.process import run_in_child
from jobs.tasks import TaskFailed
from tests.reports import tasks


class Stop(Exception):
    pass


def test_a_child_reports_progress_at_low_priority_in_the_callers_language():
    steps = []
    with translation.override("pt-br"):
        outcome = run_in_child(tasks.describe, "é" * 100_000, progress=lambda *step: steps.append(step))
    assert steps[-1] == (0.5, "Halfway")
    assert outcome.file.content == "é".encode() * 100_000
    assert outcome.result["pid"] != os.getpid()
    assert outcome.result["nice"] == min(os.nice(0) + 5, 19)
    assert outcome.result["language"] == "pt-br"


def test_a_refusal_keeps_its_status_and_fields():
    with pytest.raises(TaskFailed) as caught:
        run_in_child(tasks.refuse)
    assert (caught.value.status, caught.value.details()) == (400, {"file": ["Too large."]})


def test_a_child_is_kept_for_the_next_task():
    first, second = (run_in_child(tasks.describe, "").result for _each in range(2))
    assert first["pid"] == second["pid"]


def test_a_child_that_dies_is_a_clear_failure():
    with pytest.raises(TaskFailed, match="stopped unexpectedly"):
        run_in_child(tasks.die)


def test_cancelling_ends_the_child():
    def cancel(fraction, step):
        if step.isdigit():
            raise Stop(int(step))

    with pytest.raises(Stop) as caught:
        run_in_child(tasks.linger, progress=cancel)
    with pytest.raises(ProcessLookupError):
        os.kill(caught.value.args[0], 0)


def test_a_child_ends_when_its_server_dies():
    command = [sys.executable, "-m", "jobs.child"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        pickle.dump(("unused", "en", pickle.dumps((tasks.linger, ()))), child.stdin)
        child.stdin.flush()
        assert pickle.load(child.stdout) == ("progress", 0, str(child.pid))
        child.stdin.close()
        assert child.wait(timeout=50) == 0


def test_work_waits_for_a_free_slot(settings):
    settings.JOBS_AT_ONCE = 1
    steps = []

    def give_up():
        raise Stop

    with FileLock(settings.DATA_FOLDER / "job-0.lock"), pytest.raises(Stop):
        run_in_child(tasks.describe, "", progress=lambda *step: steps.append(step), tick=give_up)
    assert steps == []


def test_a_job_is_its_starters_alone_while_a_member(owner, teammate, study):
    job = start_job(teammate.user, "Report", tasks.describe, "text", study=Study.objects.get())
    assert teammate.get(f"jobs/{job.key}/")["state"] == "done"
    assert teammate.call("GET", f"jobs/{job.key}/file/").content == b"text"
    assert f"/jobs/{job.key}/file/" in teammate.pages().get(f"/jobs/{job.key}/").text
    assert owner.call("GET", f"jobs/{job.key}/file/").status == 404
    assert owner.pages().post(f"/jobs/{job.key}/cancel/").status_code == 404
    Membership.objects.filter(user=teammate.user).delete()
    assert teammate.pages().get(f"/jobs/{job.key}/file/").status_code == 404


def test_a_refused_job_says_why(owner):
    job = start_job(owner.user, "Import", tasks.refuse)
    assert "Too large." in owner.pages().get(f"/jobs/{job.key}/").text
    assert owner.call("DELETE", f"jobs/{job.key}/").status == 204
    assert not Job.objects.exists()


def test_a_job_whose_server_died_fails(owner):
    job = Job.objects.create(user=owner.user, heartbeat=timezone.now() - timedelta(minutes=2))
    answer = owner.get(f"jobs/{job.key}/")
    assert (answer["state"], answer["error"][:18]) == ("failed", "The server stopped")


def test_old_jobs_go_and_a_user_cannot_fill_the_queue(owner):
    Job.objects.create(user=owner.user, state="done", created=timezone.now() - timedelta(days=1))
    Job.objects.bulk_create(Job(user=owner.user) for _ in range(MOST_UNFINISHED))
    with pytest.raises(Busy):
        start_job(owner.user, "Report", tasks.describe, "")
    assert Job.objects.count() == MOST_UNFINISHED
