import json
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.core.management import CommandError, call_command
from django.core.management.color import no_style
from django.db import connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.utils import ConnectionHandler

from guideword import environment
from guideword.backups.tables import FORMAT, MANIFEST, DatabaseTable, Migration, tables_after
from guideword.backups.writing import write_backup


class Backup:
    def __init__(self, path: Path) -> None:
        self.path = path
        with self._reading() as archive:
            manifest = json.loads(archive.read(MANIFEST))
            if manifest["format"] > FORMAT:
                raise self._too_new(manifest)
            self.migrations: set[Migration] = {(app, name) for app, name in manifest["migrations"]}
            self.tables: dict[str, Any] = manifest["tables"]
            if not self.migrations <= set(MigrationLoader(None).disk_migrations):
                raise self._too_new(manifest)

    def restore(self) -> None:
        """Replaces all data in one transaction, so a failure leaves the database as it was."""
        if self.migrations == set(MigrationRecorder(connection).applied_migrations()):
            self._load()
            return
        with tempfile.TemporaryDirectory(prefix="guideword-restore-") as folder:
            self._upgraded(Path(folder))._load()

    def _upgraded(self, folder: Path) -> "Backup":
        """An older backup goes through the same migrations as a database of its age would."""
        with _scratch_database(folder / "scratch.sqlite3"):
            executor = MigrationExecutor(connection)
            executor.loader = MigrationLoader(connection, replace_migrations=False)
            everything = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
            plan = [step for step in everything if (step[0].app_label, step[0].name) in self.migrations]
            executor.migrate(None, plan)
            self._load()
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
            write_backup(folder / "upgraded.zip")
        upgraded = Backup(folder / "upgraded.zip")
        # SQLite forgets the ids of deleted rows when a migration rebuilds their table.
        for name in self.tables.keys() & upgraded.tables.keys():
            upgraded.tables[name]["last_id"] = max(each.tables[name]["last_id"] for each in (self, upgraded))
        return upgraded

    def _load(self) -> None:
        tables = tables_after(self.migrations)
        with self._reading() as archive, transaction.atomic():
            emptying = connection.ops.sql_flush(no_style(), [table.name for table in tables])
            connection.ops.execute_sql_flush(emptying)
            # Both databases check foreign keys at the commit, so the tables may come in any order.
            for table in tables:
                if table.is_kept:
                    self._load_table(archive, table)

    def _load_table(self, archive: ZipFile, table: DatabaseTable) -> None:
        described, count = self.tables[table.name], 0
        with archive.open(table.member) as lines:
            while rows := [json.loads(line) for line in islice(lines, table.rows_at_once)]:
                table.insert(described["columns"], rows)
                count += len(rows)
        if count != described["rows"]:
            raise ValueError(f"{table.name} has {count} rows of {described['rows']}")
        table.skip_ids_to(described["last_id"])

    @contextmanager
    def _reading(self) -> Iterator[ZipFile]:
        try:
            with ZipFile(self.path) as archive:
                yield archive
        except (BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError) as error:
            raise CommandError(f"{self.path} is damaged, or is not a Guideword backup: {error}") from error

    def _too_new(self, manifest: dict[str, Any]) -> CommandError:
        return CommandError(f"{self.path} needs Guideword {manifest['release']} or later. Upgrade first.")


@contextmanager
def _scratch_database(path: Path) -> Iterator[None]:
    """It stands in for the default database, which is the one that data migrations use."""
    real = connections["default"]
    connections["default"] = scratch = ConnectionHandler({"default": environment.sqlite(path)})["default"]
    try:
        yield
    finally:
        scratch.close()
        connections["default"] = real
