"""What the database holds after a meeting. Run as a script, it reads a server's database and prints JSON."""

import json
import sys

import django
from django.db import transaction


def stored_records(study):
    from hazop.services.kinds import KINDS

    for kind in KINDS.values():
        records = [study] if kind.name == "study" else list(kind.objects.filter(study=study))
        for record, snapshot in zip(records, kind.snapshots(records), strict=True):
            yield kind, record, {name: snapshot[name] for name in kind.fields}


def recalculate_everything(study):
    """The changes that come of treating every record, and the matrix, as new. Nothing is kept."""
    from hazop.models import Change, Role
    from hazop.services.writer import Writer

    with transaction.atomic():
        study.role = Role.FACILITATOR
        writer = Writer(study, study.membership_set.first().user)
        for kind, record, values in stored_records(study):
            action, before = (
                (Change.Action.UPDATE, values) if record is study else (Change.Action.CREATE, None)
            )
            writer._log(kind, record, action, before, values)
        announced = len(writer.changes)
        writer.settle()
        transaction.set_rollback(True)
    return writer.changes[announced:]


def stored_marks(study):
    """Comments and notes as they stand. A consequence is overwritten, so its marks come from the log."""
    updates = study.changes.filter(kind="row", action="update").values_list("after", flat=True)
    return [
        *study.comment_set.values_list("text", flat=True),
        *(mark for notes in study.row_set.values_list("notes", flat=True) for mark in notes.split()),
        *(after["consequence"] for after in updates if "consequence" in after),
    ]


def main(study_id):
    django.setup()
    from hazop.models import Study

    study = Study.objects.get(pk=study_id)
    found = {
        "marks": stored_marks(study),
        "records": [(kind.name, record.id, values) for kind, record, values in stored_records(study)],
        "recalculated": len(recalculate_everything(study)),
    }
    print(json.dumps(found))


if __name__ == "__main__":
    main(sys.argv[1])
