"""The reader's warnings and refusals in the user's language."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from hazop.methods.presets import DEFAULT_PRESET, PRESETS
from hazop.services.errors import Invalid
from hazop.services.wording import in_language, preset_labels
from importing.names import name_of, stage_labels
from importing.problems import Problem, ReadError
from importing.reading.meanings import Meaning
from importing.wording import MESSAGES, PLACES


class Unreadable(Invalid):
    def __init__(self, problem: Problem) -> None:
        field = "choices" if problem.code == "bad_choice" else "file"
        super().__init__({field: sentence(asdict(problem))})


@contextmanager
def refusing_unreadable() -> Iterator[None]:
    try:
        yield
    except ReadError as error:
        raise Unreadable(error.problem) from None


def _class_labels() -> dict[str, str]:
    return {each["code"]: in_language(each["name"]).lower() for each in PRESETS[DEFAULT_PRESET]()["classes"]}


def place_of(problem: Mapping[str, Any]) -> str:
    return str(capfirst(", ".join(_(PLACES[part]) % problem for part in PLACES if problem[part])))


def message_of(problem: Mapping[str, Any]) -> str:
    labels = {"stage": stage_labels, "preset": preset_labels, "ours": _class_labels}
    parameters = {
        name: labels[name]().get(value, value) if name in labels else value
        for name, value in problem["parameters"].items()
    }
    if meaning := Meaning.parse(str(parameters.get("meaning", ""))):
        parameters["meaning"] = name_of(meaning)
    return _(MESSAGES[problem["code"]]) % parameters if problem["code"] in MESSAGES else problem["code"]


def sentence(problem: Mapping[str, Any]) -> str:
    """`problem` has the fields of a Problem."""
    return ": ".join(filter(None, (place_of(problem), message_of(problem))))


def worded(problem: Mapping[str, Any]) -> dict[str, Any]:
    place = {name: problem[name] for name in ("code", *PLACES)}
    return place | {"place": place_of(problem), "message": message_of(problem)}
