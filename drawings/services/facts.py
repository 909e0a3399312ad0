"""Checking what a reader recorded, when it comes back in a file that anyone may have edited."""

from collections.abc import Callable, Mapping
from typing import Any

from django.utils.translation import gettext as _

from drawings.models import DrawingTag
from hazop.services.errors import Invalid

Test = Callable[[Any], bool]


def _of(kind: type) -> Test:
    return lambda value: type(value) is kind


def _list_of(test: Test) -> Test:
    return lambda value: isinstance(value, list) and all(map(test, value))


def is_box(value: Any) -> bool:
    return _list_of(lambda each: type(each) in (int, float) and 0 <= each <= 1)(value) and len(value) == 4


def _is_problem(value: Any) -> bool:
    """A name, with as many figures as its message takes."""
    if not (isinstance(value, list) and _list_of(_of(int))(value[1:])):
        return False
    return not value or (type(value[0]) is str and len(value) == _FIGURES.get(value[0], 0) + 1)


def _is_set_aside(value: Any) -> bool:
    tests = dict.fromkeys(("tag", "description", "node"), _of(str))
    return isinstance(value, dict) and all(
        isinstance(e, dict) and _fits(e, tests, ()) for e in value.values()
    )


def _fits(value: Mapping[str, Any], tests: Mapping[str, Test], needed: tuple[str, ...]) -> bool:
    is_whole = not value or all(name in value for name in needed)
    return is_whole and all(name in tests and tests[name](each) for name, each in value.items())


_FIGURES = {"page": 1, "pages": 1, "pixels": 2}
_AS_READ: dict[str, Test] = {
    "by": lambda value: value in DrawingTag.Source.values,
    "tag": _of(str),
    "box": lambda value: value == [] or is_box(value),
    "description": _of(str),
    "is_instrument": _of(bool),
}


def check_reading(reading: Mapping[str, Any], page_count: int) -> None:
    pages = _list_of(lambda each: type(each) is int and 1 <= each <= page_count)
    tests = {"file": _of(str), "wants_ocr": _of(bool), "unread": pages, "scanning": pages}
    tests |= {"problem": _is_problem, "former": _list_of(_of(str)), "earlier": _list_of(_of(str))}
    tests |= {"former_file": _of(str), "taken_back": _of(bool), "set_aside": _is_set_aside}
    _require("reading", _fits(reading, tests, ("unread", "scanning", "problem") if "file" in reading else ()))


def check_as_read(tag: DrawingTag) -> None:
    _require("as_read", _fits(tag.as_read, _AS_READ, ("by", "tag")))
    _require("other_boxes", all(map(is_box, tag.other_boxes)))


def _require(name: str, holds: bool) -> None:
    if not holds:
        raise Invalid({name: _("This is not as Guideword wrote it.")})
