"""What a killed process leaves is cleared at the next start, and what a live one is doing is not."""

import subprocess
import sys

from tests.servers import Server

_CRASH = """
import django, os
django.setup()
from pathlib import Path
from accounts.models import User
from guideword import leftovers
from hazop.models import Study
from hazop.services.discarding import attending
from jobs.models import Job
leftovers.join_the_running()
attended = attending(Study.objects.create(title="Half imported", version=0).id)
attended.__enter__()
Job.objects.create(key="lost", user=User.objects.get(username="owner"))
partial = Path(os.environ["GUIDEWORD_HOME"], ".backup.zip.partial")
partial.touch()
leftovers.note_scrap(partial)
print(flush=True)
input()
os._exit(1)
"""


def test_a_start_clears_only_what_nobody_is_working_on(tmp_path):
    server = Server(tmp_path).add_users()

    def after_a_start():
        with server:
            state = server.api().get("jobs/lost/")["state"]
        backed_up = server.command("backup", tmp_path / "copy.zip").stdout.split()[2]
        return state, backed_up, (tmp_path / ".backup.zip.partial").exists()

    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", _CRASH], env=server.environment, **pipes) as worker:
        worker.stdout.readline()
        assert after_a_start()[1:] == ("1", True)
        worker.communicate(b"\n")
    assert after_a_start() == ("failed", "0", False)
