"""Importing a file, all or nothing."""

import hashlib
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.db import IntegrityError
from django.utils.translation import gettext as _

from accounts.models import User
from archive import import_archive
from archive.building.builder import Builder, building
from archive.building.worksheet import store_worksheet
from archive.checking import located
from hazop.api.base import KeyReused
from hazop.methods.matrix import MatrixDefinition
from hazop.methods.memory import collector_paused
from hazop.models import Participant
from hazop.services.cleaning import is_sound_json
from hazop.services.errors import Invalid
from hazop.services.matrix_rules import clean_matrix
from hazop.services.receipts import receipt_for, stored_answer
from importing.lopa import store_lopa
from importing.models import ImportRecord
from importing.reading import Choices, Reading, read_study
from importing.records import records_of
from importing.wording import refusing_unreadable, sentence
from jobs.tasks import Progress, ignore_progress

# Reading takes about this share of an import's time.
_READING = 0.4


@dataclass(frozen=True)
class Source:
    name: str
    content: bytes
    choices: Choices = field(default_factory=Choices)

    def read(self) -> Reading:
        with refusing_unreadable():
            return self.try_to_read()

    def try_to_read(self) -> Reading:
        """Raises ReadError, which holds what was understood."""
        return read_study(self.content, self.name, self.choices, _valid_matrix)


def _valid_matrix(sent: Any) -> MatrixDefinition | None:
    try:
        return clean_matrix(sent) if is_sound_json(sent) else None
    except (Invalid, ValidationError):
        return None


def import_file(
    user: User,
    source: Source,
    receipt: str | None = None,
    progress: Progress = ignore_progress,
    then: Callable[[Reading], object] = lambda reading: None,
) -> dict[str, Any]:
    """The new study's id and the warnings in words. A repeated `receipt` gets the first answer again."""
    digest = hashlib.sha256(source.content).hexdigest()
    sent = receipt_for(digest, repr(source.choices))
    answer: Any = stored_answer(user, receipt) if receipt else None
    if answer is None:
        answer = {"sent": sent}
        progress(0.05, _("Reading the file"))
        with collector_paused():
            reading = source.read()

            def sign(builder: Builder) -> None:
                warnings = [asdict(warning) for warning in reading.warnings]
                ImportRecord.objects.create(
                    study=builder.study,
                    file_name=source.name,
                    sha256=digest,
                    format=reading.format,
                    user=user.username,
                    warnings=warnings,
                )
                answer["body"] = {"study": builder.study.id, "warnings": [*map(sentence, warnings)]}
                if receipt:
                    builder.edit.receipt, builder.edit.answer = receipt, answer

            try:
                _save(user, reading, progress, sign)
                then(reading)
            except IntegrityError:
                # The same request, sent twice at once: the other one finished first.
                if not receipt or not (answer := stored_answer(user, receipt)):
                    raise
    if answer["sent"] != sent:
        raise KeyReused(_("This Idempotency-Key was already used with another body."))
    return dict(answer["body"])


def _save(user: User, reading: Reading, progress: Progress, sign: Callable[[Builder], None]) -> None:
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
        builder.expected = sum(map(len, records.by_kind.values())) + len(records.lopa)
        safeguard_keys = [each["key"] for each in records.by_kind["safeguard"]]
        store_worksheet(builder, records.by_kind)
        store_lopa(builder, records.lopa, safeguard_keys)
        people = [asdict(person) for person in reading.study.participants]
        builder.each(people, lambda values: builder.create(Participant, values))
        sign(builder)
