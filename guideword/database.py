"""Getting the database ready for a command."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock

from guideword.backups.writing import keep_safety_copy
from guideword.new_database import create_tables
from hazop.services.repairs import make_repairs

# Any number that no other program on the same database takes as an advisory lock.
_MIGRATION_LOCK = 0x6775696465


def prepare_database(*, upgrade: bool = True) -> None:
    """Creates the tables, or migrates them. Several commands and servers may start at once."""
    with _one_at_a_time():
        executor = MigrationExecutor(connection)
        loader = executor.loader
        applied = set(loader.applied_migrations)
        replaced = {key for squashed in loader.replacements.values() for key in squashed.replaces}
        if unknown := sorted(applied - set(loader.disk_migrations) - replaced):
            raise CommandError(
                f"A newer release of Guideword has used this database (migration {'.'.join(unknown[0])}). "
                "Upgrade, or restore an older backup into an empty database."
            )
        if applied and not upgrade:
            return
        if executor.migration_plan(loader.graph.leaf_nodes()):
            if not applied:
                create_tables(executor)
            elif connection.vendor == "sqlite":
                print(f"Upgrading the database. Its backup is {keep_safety_copy('upgrade')}", file=sys.stderr)
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
        make_repairs()


def is_up_to_date() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    if connection.vendor == "sqlite":
        with FileLock(settings.DATA_FOLDER / "migrate.lock"):
            yield
        return
    database: Any = connection
    # Past the pool, which would answer a wrong password with a time-out.
    with (
        database.wrap_database_errors,
        database.Database.connect(**database.get_connection_params(), autocommit=True) as line,
    ):
        line.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
        yield
