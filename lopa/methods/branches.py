"""An event tree as it is stored: a flat mapping, so that two people can edit different branches."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from lopa.methods.event_tree import DEEPEST, Branch, remainder
from lopa.methods.findings import InputError

# By key: `after` (the branch before it; absent at the first fork), `order`, `name`, `source`, and either
# `probability` or `rest`, which takes what the others of its fork leave.
Stored = Mapping[str, Mapping[str, Any]]


def forks(stored: Stored) -> dict[str, list[str]]:
    """The keys of each fork, in order, by the branch before it. The first fork is under ""."""
    found = defaultdict(list)
    for key in sorted(stored, key=lambda key: (stored[key].get("order", 0), key)):
        found[stored[key].get("after", "")].append(key)
    return dict(found)


def nested(stored: Stored) -> tuple[Branch, ...]:
    """
    >>> [each.probability for each in nested({"a": {"probability": 0.3}, "b": {"rest": True}})]
    [0.3, 0.7]
    """
    by_fork = forks(stored)

    def fork(after: str, depth: int) -> tuple[Branch, ...]:
        keys = by_fork.get(after, [])
        if keys and depth >= DEEPEST:
            raise InputError("too_deep", "branches", deepest=DEEPEST)
        shares = _shares(stored, keys, after)
        return tuple(
            Branch(key, shares[key], stored[key].get("name", ""), fork(key, depth + 1)) for key in keys
        )

    return fork("", 0)


def _shares(stored: Stored, keys: list[str], after: str) -> dict[str, float | None]:
    shares = {key: stored[key].get("probability") for key in keys if not stored[key].get("rest")}
    rest = [key for key in keys if key not in shares]
    if len(rest) > 1:
        raise InputError("two_remainders", "branches", fork=after or None)
    known = [share for share in shares.values() if share is not None]
    try:
        left = remainder(known) if rest and len(known) == len(shares) else None
    except InputError as error:
        raise InputError(error.code, error.field, **error.params | {"fork": after or None}) from None
    return shares | dict.fromkeys(rest, left)
