import argparse
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from zipfile import is_zipfile

from django.conf import settings
from django.core.management import CommandError

from accounts.models import User
from guideword.backups.restoring import Backup
from guideword.backups.writing import keep_safety_copy, write_backup
from guideword.commands import Commands
from guideword.database import is_up_to_date
from guideword.leftovers import clear_unfinished_work
from hazop.services.discarding import discard_hidden_studies
from hazop.services.repairs import make_repairs


def register(commands: Commands) -> None:
    backup = commands.add_parser("backup", help="copy everything into one file, while people work")
    backup.add_argument("file", type=Path, metavar="FILE")
    # After an upgrade, this still takes the data as the older release left it.
    backup.set_defaults(run=back_up, upgrade=False)

    restore = commands.add_parser("restore", help="load a backup into this database")
    restore.add_argument("file", type=Path, metavar="FILE")
    restore.add_argument("--overwrite", "--force", action="store_true", help="replace the data that is there")
    restore.set_defaults(run=restore_backup)


def back_up(options: argparse.Namespace) -> None:
    path: Path = options.file
    if path.is_dir() or not path.parent.is_dir():
        raise CommandError(f"Cannot write {path}: give the name of a file, in a folder that exists.")
    if path.exists() and path.resolve().parent == settings.DATA_FOLDER and not is_zipfile(path):
        raise CommandError(f"{path} is one of Guideword's own files. Choose another name.")
    if is_up_to_date():
        clear_unfinished_work()
    print(f"Backed up {_contents(write_backup(path)['tables'])} to {path}")


def restore_backup(options: argparse.Namespace) -> None:
    backup = Backup(options.file)
    # Every study has a member, so a database with no account has nothing.
    if User.objects.exists():
        if not options.overwrite:
            raise CommandError("This database already has data. Add --overwrite to replace all of it.")
        print(f"The data that is being replaced is kept in {keep_safety_copy('restore')}", flush=True)
    backup.restore()
    # An import that was under way when the backup was made.
    discard_hidden_studies()
    make_repairs()
    print(f"Restored {_contents(backup.tables)}.")


def _contents(tables: Mapping[str, Any]) -> str:
    studies, users = (tables.get(name, {}).get("rows", 0) for name in ("hazop_study", "accounts_user"))
    return f"{studies} {'study' if studies == 1 else 'studies'} and {users} account{'s' * (users != 1)}"
