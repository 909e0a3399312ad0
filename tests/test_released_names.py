"""What a release offered to programs is still there, and takes the same calls.

A line of offered.txt is `module:name(arguments)`. "*" marks a keyword-only argument and "=" a default.
"""

import inspect
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

LISTS = sorted(Path(__file__).parent.glob("data/format-*/offered.txt"))


def problem_with(line):
    place, called, listed = line.partition("(")
    module, name = place.split(":")
    try:
        found = reduce(getattr, name.split("."), import_module(module))
        if called:
            signature, arguments = inspect.signature(found), [*filter(None, listed.rstrip(")").split(", "))]
            signature.bind(**{each.strip("*="): None for each in arguments})
            signature.bind(**{each.strip("*"): None for each in arguments if "=" not in each})
            in_order = [each.strip("=") for each in arguments if "*" not in each]
            signature.bind_partial(*in_order)
            if list(signature.parameters)[: len(in_order)] != in_order:
                return "its arguments have moved"
    except (ImportError, AttributeError, TypeError) as error:
        return str(error)
    return None


@pytest.mark.parametrize("path", LISTS, ids=lambda path: path.parent.name)
def test_every_offered_name_takes_the_same_calls(path):
    problems = {line: problem_with(line) for line in path.read_text().splitlines()}
    assert len(problems) > 400
    assert [f"{line}: {problem}" for line, problem in problems.items() if problem] == []


def test_a_moved_module_is_the_same_module_under_both_names():
    assert import_module("exchange.reports.options") is import_module("reports.options")
