"""Updating many records with one statement for a hundred, which halves the time that the lock is held."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

_BY_ID = re.compile(r'UPDATE ("\w+") SET ("\w+" = %s(?:, "\w+" = %s)*) WHERE "id" = %s')
_AT_ONCE = 100


def in_few_statements(statement: str, rows: Iterable[Any]) -> Iterator[tuple[str, Iterable[Any]]]:
    """Statements for `executemany`, each with its rows, that together do what this one would."""
    if not (match := _BY_ID.fullmatch(statement)):
        yield statement, rows
        return
    # The last word on a record counts.
    latest = list({row[-1]: row for row in rows}.values())
    whole = len(latest) - len(latest) % _AT_ONCE
    if whole:
        table, columns = match[1], re.findall(r'"\w+"', match[2])
        settings = ", ".join(f"{name} = new.column{number}" for number, name in enumerate(columns, 1))
        values = ", ".join([f"({'%s, ' * len(columns)}%s)"] * _AT_ONCE)
        same_id = f'"id" = new.column{len(columns) + 1}'
        yield (
            f"UPDATE {table} SET {settings} FROM (VALUES {values}) new WHERE {same_id}",
            [[*chain.from_iterable(latest[start : start + _AT_ONCE])] for start in range(0, whole, _AT_ONCE)],
        )
    yield statement, latest[whole:]
