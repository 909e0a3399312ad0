import argparse
import getpass
import sys

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.management import CommandError

from accounts.models import ApiToken, User
from guideword.commands import Commands


def register(commands: Commands) -> None:
    actions = commands.add_parser("user", help="manage accounts").add_subparsers(required=True)
    add = actions.add_parser("add", help="create an account")
    add.add_argument("--admin", action="store_true", help="may manage other accounts")
    add.set_defaults(run=add_user)
    password = actions.add_parser("password", help="set an account's password")
    password.set_defaults(run=change_password)
    for parser in (add, password):
        parser.add_argument("name", metavar="NAME")
        parser.add_argument("--password-stdin", action="store_true", help="read it from standard input")

    token = commands.add_parser("token", help="print a new API token")
    token.add_argument("name", metavar="NAME")
    token.set_defaults(run=print_token)


def find_user(name: str) -> User:
    user = User.objects.filter(username__iexact=name).first()
    if user is None:
        raise CommandError(f'There is no user "{name}". Create one with "guideword user add".')
    return user


def add_user(options: argparse.Namespace) -> None:
    if User.objects.filter(username__iexact=options.name).exists():
        raise CommandError(f'The user "{options.name}" already exists.')
    user = User(username=options.name, is_superuser=options.admin)
    _save(user, _read_password(options))
    print(f'Created the user "{user.username}".')
    if not user.has_usable_password():
        print('With no password it can only use tokens. "guideword user password" sets one.', file=sys.stderr)


def change_password(options: argparse.Namespace) -> None:
    user = find_user(options.name)
    password = _read_password(options)
    if password is None:
        raise CommandError("Give the password at a terminal, or with --password-stdin.")
    _save(user, password)
    print(f'Changed the password of "{user.username}".')


def print_token(options: argparse.Namespace) -> None:
    print(ApiToken.issue(find_user(options.name), name="command line"))


def _read_password(options: argparse.Namespace) -> str | None:
    if options.password_stdin:
        return sys.stdin.readline().rstrip("\r\n")
    return getpass.getpass() if sys.stdin.isatty() else None


def _save(user: User, password: str | None) -> None:
    try:
        if password is not None:
            validate_password(password, user)
        user.set_password(password)
        user.full_clean()
    except ValidationError as error:
        raise CommandError(" ".join(error.messages)) from error
    user.save()
