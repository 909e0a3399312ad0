"""Removing a large study a little at a time, so that no meeting waits for it.

A study that is half built or half removed has no member, so nobody can see it, and its version is 0.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Thread

from django.conf import settings
from django.db import DatabaseError, Error, connection, transaction
from filelock import FileLock, Timeout

from hazop.models import Change, Edit, StoredFile, Study
from hazop.services.kinds import KINDS
from hazop.services.turns import giving_way

HIDDEN = 0
# Where these keys begin among PostgreSQL's advisory locks.
_LOCKS = 0x48 << 48
# Each is some 20 ms of the write lock.
_RECORDS_AT_ONCE, _CHANGES_AT_ONCE = 200, 1000


def hide_and_discard(study: Study) -> None:
    """It is gone for everyone at the commit. If the server stops meanwhile, its next start goes on."""
    study.membership_set.all().delete()
    study.invitation_set.all().delete()
    Study.objects.filter(pk=study.id).update(version=HIDDEN)
    transaction.on_commit(Thread(target=_discard_in_background, args=[study.id], daemon=True).start)


def discard_study(study_id: int) -> None:
    """Dependents first."""
    kinds = [(kind.objects, _RECORDS_AT_ONCE) for kind in reversed(KINDS.values()) if kind.model is not Study]
    logs = [(Change.objects.all(), _CHANGES_AT_ONCE), (Edit.objects.all(), _RECORDS_AT_ONCE)]
    for records, at_once in (*logs, *kinds, (StoredFile.objects.all(), 1)):
        while ids := list(records.filter(study=study_id).values_list("id", flat=True)[:at_once]):
            with giving_way():
                records.filter(pk__in=ids).delete()
    with giving_way():
        Study.objects.filter(pk=study_id).delete()


def discard_hidden_studies() -> None:
    """Those that nobody attends to, because an import or a deletion was killed."""
    for study_id in list(Study.objects.filter(version=HIDDEN).values_list("id", flat=True)):
        _discard_if_unattended(study_id)


@contextmanager
def attending(study_id: int) -> Iterator[bool]:
    """Keeps others from discarding a hidden study, until this ends or dies. False if another came first."""
    with (_file_lock if connection.vendor == "sqlite" else _session_lock)(study_id) as is_ours:
        yield is_ours


@contextmanager
def _file_lock(study_id: int) -> Iterator[bool]:
    path = settings.DATA_FOLDER / f"hidden-study-{study_id}.lock"
    lock = FileLock(path, blocking=False, thread_local=False)
    try:
        lock.acquire()
    except Timeout:
        yield False
        return
    try:
        yield True
    finally:
        lock.release()
        with suppress(OSError):
            path.unlink()


@contextmanager
def _session_lock(study_id: int) -> Iterator[bool]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s)", [_LOCKS + study_id])
        (is_ours,) = cursor.fetchone()
    try:
        yield is_ours
    finally:
        if is_ours:
            # A connection that has failed has lost its locks.
            with suppress(Error), connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [_LOCKS + study_id])


def _discard_if_unattended(study_id: int) -> None:
    with attending(study_id) as is_ours:
        # Its import may have ended well meanwhile.
        if is_ours and not Study.objects.filter(pk=study_id).exclude(version=HIDDEN).exists():
            discard_study(study_id)


def _discard_in_background(study_id: int) -> None:
    try:
        _discard_if_unattended(study_id)
    except (DatabaseError, OSError) as error:
        logging.getLogger(__name__).error("Study %d will be removed later: %s", study_id, error)
    finally:
        connection.close()
