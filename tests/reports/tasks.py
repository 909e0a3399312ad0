"""Tasks for the tests of jobs, in a module that a child process can import."""

import os
import time

from django.utils.translation import get_language

from hazop.services.errors import Invalid
from jobs.tasks import File, Outcome


def describe(progress, text):
    print("noise from a library")
    progress(0.5, "Halfway")
    result = {"pid": os.getpid(), "nice": os.nice(0), "language": get_language()}
    return Outcome(result, File("a.txt", "text/plain", text.encode()))


def refuse(progress):
    raise Invalid({"file": "Too large."})


def die(progress):
    os._exit(9)


def linger(progress):
    progress(0, str(os.getpid()))
    time.sleep(600)
