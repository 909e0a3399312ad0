"""The study's safeguards and recommendations, each recorded once however many rows cite it."""

from typing import Any

from hazop.methods.numbering import recommendation_label
from hazop.methods.tags import device_tag
from hazop.methods.text import fold
from importing.problems import Place, Warnings
from importing.reading.study import Recommendation, Safeguard, Study


class Registers:
    def __init__(self, study: Study, warnings: Warnings) -> None:
        self._study, self._warnings = study, warnings
        self.safeguards = study.safeguards
        self._safeguards: dict[str, list[int]] = {}
        self._recommendations: dict[str, list[int]] = {}
        self._exact: dict[tuple[Any, ...], int] = {}
        self._by_number: dict[int | str | None, int] = {}
        self._listed_as: dict[int, set[int | None]] = {}

    def safeguard(self, new: Safeguard, place: Place | None, *, verbatim: bool = False) -> int:
        """With no `place`, namesakes are expected, as under a heading that names the layer."""
        records = self._study.safeguards
        identity = (
            new.text,
            new.tag,
            new.pfd,
            new.is_layer,
            new.layer_type,
            new.relies_on,
            *new.extra.items(),
        )
        if identity in self._exact:
            return self._exact[identity]
        namesakes = [] if verbatim else self._safeguards.setdefault(_key(new.text), [])
        for index in namesakes[:20]:
            known = records[index]
            details = ("tag", "pfd", "layer_type", "relies_on")
            if _compatible(*((getattr(known, name), getattr(new, name)) for name in details)):
                known.tag = known.tag or new.tag
                known.pfd = new.pfd if known.pfd is None else known.pfd
                known.is_layer |= new.is_layer
                known.layer_type = known.layer_type or new.layer_type
                known.relies_on = known.relies_on or new.relies_on
                break
        else:
            if place and any(records[index].tag == new.tag for index in namesakes[:20]):
                self._warnings.add("safeguard_differs", place, text=new.text)
            index = len(records)
            namesakes.append(index)
            records.append(new)
        self._exact[identity] = index
        return index

    def recommendation(
        self, new: Recommendation, place: Place, listed_as: int | None = None, *, verbatim: bool = False
    ) -> int:
        """`listed_as` is its number in a cell's list, which may count through the study or the cell."""
        records = self._study.recommendations
        identity = (
            new.text,
            new.number,
            new.owner,
            new.due,
            new.status,
            new.response,
            new.label,
            *new.extra.items(),
        )
        index = self._exact.get(identity)
        for number in (
            () if index is not None else filter(self._by_number.__contains__, (new.label, new.number))
        ):
            known = records[self._by_number[number]]
            if not new.text or not known.text or _key(known.text) == _key(new.text):
                index = self._by_number[number]
                complete(known, new)
                break
            self._warnings.add("number_reused", place, number=number or "", text=new.text)
            new.number, new.label = None, "" if number == new.label else new.label
        if index is None:
            namesakes = (
                [] if verbatim or not new.text else self._recommendations.setdefault(_key(new.text), [])
            )
            index = next(
                (index for index in namesakes[:20] if _same_action(records[index], new)), len(records)
            )
            if index == len(records):
                namesakes.append(index)
                records.append(new)
            else:
                complete(records[index], new)
        if new.number or new.label:
            self._by_number |= dict.fromkeys(filter(None, (new.number, new.label)), index)
        self._exact[identity] = index
        if listed_as is not None:
            self._listed_as.setdefault(index, set()).add(listed_as)
        return index

    def finish(self, *, verbatim: bool = False) -> None:
        for safeguard in () if verbatim else self._study.safeguards:
            safeguard.tag = safeguard.tag or device_tag(safeguard.text)
        numbers = [number for listed in self._listed_as.values() for number in listed]
        is_study_wide = len(set(numbers)) == len(numbers) == len(self._listed_as) and 0 not in numbers
        if is_study_wide and not self._by_number:
            for index, listed in self._listed_as.items():
                self._study.recommendations[index].number = listed.pop()
        for recommendation in self._study.recommendations:
            recommendation.text = recommendation.text or recommendation_label(
                recommendation.number or 0, recommendation.label
            )


def _key(text: str) -> str:
    return fold(text).rstrip(".;")


def _compatible(*pairs: tuple[object, object]) -> bool:
    return all(first == second or first in (None, "") or second in (None, "") for first, second in pairs)


def _same_action(known: Recommendation, new: Recommendation) -> bool:
    """The same words with another owner, date or outcome are another action."""
    statuses = known.status, None if new.status == "open" else new.status
    return _compatible(
        (known.number, new.number),
        (known.label, new.label),
        (fold(known.owner), fold(new.owner)),
        (known.due, new.due),
        (known.response, new.response),
        statuses,
    )


def complete(known: Recommendation, new: Recommendation) -> None:
    known.text = known.text or new.text
    known.number = known.number or new.number
    known.label = known.label or new.label
    known.owner = known.owner or new.owner
    known.due = known.due or new.due
    known.response = known.response or new.response
    known.status = new.status if known.status == "open" else known.status
