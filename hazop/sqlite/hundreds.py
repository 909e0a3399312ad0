"""Changing many records with one statement for a hundred, which halves the time that the lock is held."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from operator import itemgetter
from typing import Any

_UPDATE = re.compile(r'UPDATE ("\w+") SET ("\w+" = %s(?:, "\w+" = %s)*) WHERE "id" = %s')
_DELETE = re.compile(r'(DELETE FROM "\w+" WHERE "\w+") = %s')
_AT_ONCE = 100


def in_few_statements(statement: str, rows: Iterable[Any]) -> Iterator[tuple[str, Iterable[Any]]]:
    """Statements for `executemany`, each with its rows, that together do what this one would."""
    if not (match := _UPDATE.fullmatch(statement) or _DELETE.fullmatch(statement)):
        yield statement, rows
        return
    # The last word on a record counts. In the order of the table, each page is read and written once.
    latest = sorted({row[-1]: row for row in rows}.values(), key=itemgetter(-1))
    if whole := len(latest) - len(latest) % _AT_ONCE:
        hundreds = [[*chain.from_iterable(latest[at : at + _AT_ONCE])] for at in range(0, whole, _AT_ONCE)]
        yield _update(*match.groups()) if match.re is _UPDATE else _delete(match[1]), hundreds
    yield statement, latest[whole:]


def _update(table: str, settings: str) -> str:
    columns = re.findall(r'"\w+"', settings)
    settings = ", ".join(f"{name} = new.column{number}" for number, name in enumerate(columns, 1))
    values = ", ".join([f"({'%s, ' * len(columns)}%s)"] * _AT_ONCE)
    return (
        f'UPDATE {table} SET {settings} FROM (VALUES {values}) new WHERE "id" = new.column{len(columns) + 1}'
    )


def _delete(opening: str) -> str:
    return f"{opening} IN ({', '.join(['%s'] * _AT_ONCE)})"
