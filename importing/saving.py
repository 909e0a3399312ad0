"""Importing a file, all or nothing."""

import hashlib
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from django.db import IntegrityError
from django.utils.translation import gettext as _

from accounts.models import User
from archive import import_archive
from archive.building.builder import building
from archive.building.worksheet import store_worksheet
from archive.checking import located
from hazop.api.base import KeyReused
from hazop.methods.memory import collector_paused
from hazop.models import Participant
from hazop.services.errors import Refused
from hazop.services.receipts import receipt_for, stored_answer
from hazop.services.writer import Writer, writing
from hazop.study_methods.rewording import speaking
from importing.messages import sentence
from importing.models import ImportRecord
from importing.reading import Reading
from importing.records.adding import add_records
from importing.records.converting import records_of
from importing.records.lopa import create_scenario
from importing.sources import Destination, Source
from jobs.tasks import Progress, ignore_progress

# Reading takes about this share of an import's time.
_READING = 0.4


def import_file(
    user: User,
    source: Source,
    receipt: str | None = None,
    progress: Progress = ignore_progress,
    then: Callable[[Reading], object] = lambda reading: None,
) -> dict[str, Any]:
    """The study's id, the warnings and the ledger. A repeated `receipt` gets the first answer again."""
    digest = hashlib.sha256(source.content).hexdigest()
    # As the first release wrote them, so that its receipts still match.
    choices = repr(source.choices).replace(", keep_numbers=None", "")
    sent = receipt_for(digest, f"{choices} {source.into.id}" if source.into else choices)
    answer: Any = stored_answer(user, receipt) if receipt else None
    if answer is None:
        answer = {"sent": sent}
        progress(0.05, _("Reading the file"))
        with collector_paused():
            reading = source.read()
            # The cells of a large file should not be in memory beside its records.
            ledger = reading.ledger.totals()
            reading.ledger.sheets.clear()

            def sign(writer: Writer) -> None:
                warnings = [asdict(warning) for warning in reading.warnings]
                about = {
                    "file_name": source.name,
                    "sha256": digest,
                    "format": reading.format,
                    "ledger": ledger,
                }
                ImportRecord.objects.create(
                    study=writer.study, user=user.username, warnings=warnings, **about
                )
                with speaking(writer.study.method):
                    answer["body"] = {
                        "study": writer.study.id,
                        "warnings": [*map(sentence, warnings)],
                        "ledger": ledger,
                    }
                if receipt:
                    writer.edit.receipt, writer.edit.answer = receipt, answer

            try:
                if source.into:
                    _add(user, source.into, reading, sign)
                else:
                    _save(user, reading, progress, sign)
                then(reading)
            except IntegrityError:
                # The same request, sent twice at once: the other one finished first.
                if not receipt or not (answer := stored_answer(user, receipt)):
                    raise
    if answer["sent"] != sent:
        raise KeyReused(_("This Idempotency-Key was already used with another body."))
    return dict(answer["body"])


def _save(user: User, reading: Reading, progress: Progress, sign: Callable[[Writer], None]) -> None:
    step = _("Saving the study")

    def advance(fraction: float) -> None:
        progress(_READING + (1 - _READING) * fraction, step)

    advance(0)
    if reading.study is None:
        import_archive(user, reading.document, progress=advance, then=sign)
        return
    records = records_of(reading.study)
    # Its rows are now in `records`, and a large study should not be in memory twice.
    reading.study.nodes.clear()
    with located("study"), building(user, records.study, advance) as builder:
        builder.expected = sum(len(table["key"]) for table in records.tables.values()) + len(records.lopa)
        store_worksheet(builder, records.tables)
        safeguard_keys = builder.keys["safeguard"]
        builder.each([*records.lopa.items()], lambda pair: create_scenario(builder, *pair, safeguard_keys))
        people = [asdict(person) for person in reading.study.participants]
        builder.each(people, lambda values: builder.create(Participant, values))
        sign(builder)


def _add(user: User, into: Destination, reading: Reading, sign: Callable[[Writer], None]) -> None:
    assert reading.study is not None
    records = records_of(reading.study)
    with writing(user, into.id) as writer:
        if writer.study.matrix_definition != into.matrix:
            raise Refused(_("The study's matrix changed while the file was being read. Import it again."))
        reading.warnings += add_records(writer, records)
        sign(writer)
