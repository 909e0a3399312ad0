import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from guideword.backups.tables import FORMAT, MANIFEST, DatabaseTable, as_text, tables_after
from guideword.leftovers import note_scrap


def write_backup(path: Path) -> dict[str, Any]:
    """Returns the manifest. The file appears whole or not at all, readable by its owner alone."""
    handle, partial = tempfile.mkstemp(".partial", f".{path.name}.", path.parent)
    note_scrap(Path(partial))
    try:
        with os.fdopen(handle, "wb") as file:
            with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive, _one_moment():
                manifest = _write_all(archive)
            file.flush()
            os.fsync(file.fileno())
        Path(partial).replace(path)
    finally:
        Path(partial).unlink(missing_ok=True)
    return manifest


def keep_safety_copy(occasion: str) -> Path:
    folder: Path = settings.DATA_FOLDER / "backups"
    folder.mkdir(exist_ok=True)
    path = folder / f"before-{occasion}-{timezone.now():%Y%m%d-%H%M%S-%f}.zip"
    write_backup(path)
    return path


@contextmanager
def _one_moment() -> Iterator[None]:
    """Every table is read as it stood at one moment, and no writer waits."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
                yield
            return
        # `atomic` would take the write lock.
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _write_all(archive: ZipFile) -> dict[str, Any]:
    migrations = sorted(MigrationRecorder(connection).applied_migrations())
    kept = [table for table in tables_after(migrations) if table.is_kept]
    manifest = {
        "application": "guideword",
        "format": FORMAT,
        "release": version("guideword"),
        "created": timezone.now().isoformat(timespec="seconds"),
        "migrations": migrations,
        "tables": {table.name: _write_table(archive, table) for table in kept},
    }
    archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return manifest


def _write_table(archive: ZipFile, table: DatabaseTable) -> dict[str, Any]:
    encode, count = json.JSONEncoder(default=as_text, separators=(",", ":")).encode, 0
    with archive.open(table.member, "w", force_zip64=True) as member:
        for row in table.rows():
            member.write(encode(row).encode() + b"\n")
            count += 1
    return {"columns": list(table.fields), "rows": count, "last_id": table.last_id()}
