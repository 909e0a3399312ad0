"""From an owner as it was typed to a member's account."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from hazop.methods.text import fold

_REMARK = re.compile(r" ?\([^()]*\)$")


class Account(NamedTuple):
    username: str
    full_name: str
    email: str


class Directory:
    """A name that fits two members fits neither, unless it is the user name of one.

    >>> members = Directory([Account("proc1", "Process Lead", "lead@example.com")])
    >>> members.find("process  LEAD (day shift)"), members.find("Process"), members.find("@Proc1")
    ('proc1', '', 'proc1')
    """

    def __init__(self, accounts: Iterable[Account]) -> None:
        self._by_username: dict[str, set[str]] = defaultdict(set)
        self._by_other_name: dict[str, set[str]] = defaultdict(set)
        for account in accounts:
            self._by_username[fold(account.username)].add(account.username)
            for name in filter(None, (account.full_name, account.email)):
                self._by_other_name[fold(name)].add(account.username)

    def find(self, owner: str) -> str:
        """The user name, or ""."""
        typed = fold(owner)
        for name in (typed, _REMARK.sub("", typed), _REMARK.sub("", typed).removeprefix("@").strip()):
            if fitting := self._by_username.get(name) or self._by_other_name.get(name):
                return next(iter(fitting)) if len(fitting) == 1 else ""
        return ""
