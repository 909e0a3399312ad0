"""Removing a large study a little at a time, so that no meeting waits for it.

A study that is half built or half removed has no member, so nobody can see it, and its version is 0.
"""

import logging
from threading import Thread

from django.db import DatabaseError, connection, transaction

from hazop.models import Change, Edit, StoredFile, Study
from hazop.services.kinds import KINDS
from hazop.services.turns import giving_way

HIDDEN = 0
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
    """Only while nothing else runs, since an import's study is hidden too."""
    for study_id in list(Study.objects.filter(version=HIDDEN).values_list("id", flat=True)):
        discard_study(study_id)


def _discard_in_background(study_id: int) -> None:
    try:
        discard_study(study_id)
    except DatabaseError as error:
        logging.getLogger(__name__).error("Study %d will be removed at the next start: %s", study_id, error)
    finally:
        connection.close()
