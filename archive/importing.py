"""From a JSON document to a new study. Inputs are checked as if typed, and results are worked out again."""

import binascii
from base64 import b64decode
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from django.db import IntegrityError
from django.utils.translation import gettext as _

from accounts.models import User
from archive.building.builder import Builder, building
from archive.building.worksheet import BULK_KINDS, store_worksheet
from archive.checking import clean_recorded, clean_worksheet, in_todays_format, located
from archive.layout import COUNTER, archived_kinds
from hazop.models import StoredFile, Study
from hazop.services.errors import Invalid
from hazop.services.kinds import KINDS, Kind, Values


def import_archive(
    user: User,
    data: Any,
    *,
    files_of: Study | None = None,
    progress: Callable[[float], None] = lambda fraction: None,
    then: Callable[[Builder], object] = lambda builder: None,
) -> Study:
    """Raises Invalid, and then creates nothing.

    `files_of` lends the files that the document lacks. `then` writes more before the study appears.
    """
    data = in_todays_format(data)
    values, tables = clean_worksheet(data)
    records = {kind.name: data["records"].get(kind.name, []) for kind in archived_kinds()}
    values = {name: values[name] for name in KINDS["study"].inputs}
    with located("study"), building(user, values, progress) as builder:
        builder.expected = sum(map(len, records.values()))
        _store_files(builder.study, records, data.get("files", {}), files_of)
        store_worksheet(builder, tables, data["study"].get(COUNTER, 0))
        _create_the_rest(builder, records)
        then(builder)
    return builder.study


def _store_files(
    study: Study, records: Mapping[str, list[Values]], files: Mapping[str, Any], lender: Study | None
) -> None:
    kinds = [kind for kind in archived_kinds() if kind.files]
    cited = (each for kind in kinds for record in records[kind.name] for each in kind.digests(record))
    for digest in dict.fromkeys(cited):
        try:
            lent = lender is not None and digest not in files
            content = StoredFile.read(lender.id, digest) if lender and lent else b64decode(files[digest])
        except (KeyError, TypeError, ValueError, binascii.Error, StoredFile.DoesNotExist):
            content = None
        with located("files", digest):
            if content is None or StoredFile.keep(study, content) != digest:
                raise Invalid({"": _("This file is missing or damaged.")})


def _create_the_rest(builder: Builder, records: Mapping[str, list[Values]]) -> None:
    """A field that points at a record further on in the file is filled in at the end."""
    made = {(name, key) for name in BULK_KINDS for key in builder.keys[name]}
    postponed: list[tuple[Kind[Any], str, Values]] = []

    def create(kind: Kind[Any], record: Values) -> None:
        values = {name: record[name] for name in kind.inputs if name in record}
        later = {}
        for name, target in (kind.references | kind.links).items():
            cited = values.get(name) or []
            if not all((target.name, key) in made for key in ([cited] if isinstance(cited, str) else cited)):
                later[name] = values.pop(name)
        with located(kind.name, record["key"]):
            try:
                builder.create(kind.model, values, record["key"], clean_recorded(kind, record))
            except IntegrityError:
                raise Invalid({"": _("It repeats or contradicts another record.")}) from None
        made.add((kind.name, record["key"]))
        if later:
            postponed.append((kind, record["key"], later))

    def complete(item: tuple[Kind[Any], str, Values]) -> None:
        kind, key, values = item
        with located(kind.name, key):
            builder.update(builder.get(kind, key), values)

    for kind in archived_kinds():
        if kind.name not in BULK_KINDS:
            builder.each(records[kind.name], partial(create, kind))
    builder.each(postponed, complete)
