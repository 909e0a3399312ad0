"""The `guideword` command. Each subcommand is a function in `guideword.commands`."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version
from typing import NoReturn

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError
from django.db import Error as DatabaseError

from hazop.methods.memory import loading_code


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def main(arguments: Sequence[str] | None = None) -> int:
    os.environ["DJANGO_SETTINGS_MODULE"] = "guideword.settings"
    try:
        with loading_code():
            django.setup()
        _run(arguments)
    except (CommandError, ImproperlyConfigured, DatabaseError, OSError) as error:
        print(f"guideword: {' '.join(str(error).split())}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _run(arguments: Sequence[str] | None) -> None:
    # These import models, which need Django to be set up.
    from guideword.commands import backups, exports, imports, serve, users
    from guideword.database import prepare_database
    from guideword.leftovers import join_the_running
    from hazop.services.errors import Refused

    parser = _Parser(prog="guideword", description="HAZOP, APR and LOPA studies.")
    parser.add_argument("--version", action="version", version=f"guideword {version('guideword')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (serve, users, imports, exports, backups):
        module.register(commands)
    options = parser.parse_args(arguments)
    if not getattr(options, "dry_run", False):
        join_the_running()
        prepare_database(upgrade=getattr(options, "upgrade", True))
    try:
        options.run(options)
    except Refused as refusal:
        raise CommandError(str(refusal)) from refusal
