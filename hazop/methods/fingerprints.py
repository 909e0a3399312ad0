"""Digests of what someone vouched for. They are stored, so the same facts must always give the same one.

Hence a field that is added later counts only once it is filled in, and no translated word ever counts.
"""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from hazop.methods.rating import INPUTS, OPTIONAL_INPUTS


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:32]


def without_blanks(value: Any) -> Any:
    """Objects lose their blank fields, at every depth, and a blank is None. Zero and "no" are answers.

    >>> without_blanks({"levels": [{"code": "1", "unit": "", "limits": []}], "form": {"columns": []}, "n": 0})
    {'levels': [{'code': '1'}], 'n': 0}
    """
    if isinstance(value, Mapping):
        kept = ((name, without_blanks(each)) for name, each in value.items())
        return {name: each for name, each in kept if each is not None} or None
    if isinstance(value, list | tuple):
        return [without_blanks(each) for each in value] or None
    return None if value == "" else value


def additions(**fields: Any) -> list[Any]:
    """To go at the end of a list of facts: nothing while the fields are blank.

    >>> additions(same_as=None), additions(same_as="r1", extra={})
    ([], [{'same_as': 'r1'}])
    """
    filled = without_blanks(fields)
    return [filled] if filled else []


def rating_facts(rating: Mapping[str, Any], *results: str) -> list[Any]:
    """What the team entered in one stage, and the named results."""
    later = {name: rating.get(name) for name in OPTIONAL_INPUTS}
    return [*(rating.get(name) for name in (*INPUTS, *results)), *additions(**later)]
