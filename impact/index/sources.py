"""What the index holds of each kind. To make another kind searchable, add it to SOURCES."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from hazop.methods import tag_vocabulary, tags
from hazop.methods.tags import Tag
from hazop.models import Row, Safeguard
from hazop.services.kinds import KINDS
from impact.methods.terms import words_of
from impact.models import Part
from lopa.services.layers import layer_of
from lopa.services.reading import read_all

Named = Iterable[tuple[str, Tag]]


def relied_on(safeguard: Safeguard, pattern: str) -> tuple[Tag, ...]:
    """What LOPA takes it to need, and to be safe, whatever acts in its words or stands as its tag."""
    return _relied_on(safeguard.text, safeguard.tag, safeguard.equipment, (*safeguard.design_tags,), pattern)


@lru_cache(maxsize=8192)
def _relied_on(
    text: str, label: str, equipment: str, devices: tuple[str, ...], pattern: str
) -> tuple[Tag, ...]:
    safeguard = Safeguard(text=text, tag=label, equipment=equipment, design_tags=devices)
    own = (tag for tag in tags.listed(label, pattern) if tag.letters not in tag_vocabulary.VESSELS)
    # A layer has its tags as text, which may read otherwise without the plant's pattern.
    needed = (tag for each in layer_of(safeguard, pattern).tags for tag in tags.listed(each, pattern))
    return tuple(dict.fromkeys((*own, *needed, *tags.acting(text, pattern))))


def _as(part: str, found: Iterable[Tag]) -> Named:
    return ((part, tag) for tag in found)


@dataclass(frozen=True)
class Source:
    # The fields whose words are found. The first names the record.
    texts: tuple[str, ...]
    # The tags that play a part in it. Any other tag in its texts is only named there.
    parts: Callable[[Any, str], Named] = lambda record, pattern: ()
    # Other fields that its entry depends on.
    reads: tuple[str, ...] = ()
    # The path from a row to the records of this kind that its entry takes in.
    from_row: str = ""
    # False where a record that no row shows is not worth finding.
    alone: bool = True
    counts: Callable[[Any], bool] = lambda record: True

    def texts_of(self, record: Any) -> list[str]:
        return [text for name in self.texts for text in _texts(getattr(record, name))]


def _texts(value: Any) -> Iterator[str]:
    """Of a text, of a team's own columns, or of a tree's branches."""
    if isinstance(value, dict):
        for each in value.values():
            yield from _texts(each.get("name") if isinstance(each, dict) else each)
    elif value and not isinstance(value, bool):
        yield str(value)


SOURCES = {
    "row": Source(
        ("consequence", "detection", "notes", "alarp", "extra"),
        reads=("cause", "safeguards", "recommendations"),
    ),
    "cause": Source(
        ("text",),
        lambda cause, pattern: _as(Part.CAUSE, tags.find(cause.text, pattern)),
        reads=("deviation",),
        from_row="cause",
    ),
    "deviation": Source(("text", "notes"), from_row="cause__deviation", alone=False),
    "safeguard": Source(
        ("text", "tag", "equipment", "extra"),
        lambda safeguard, pattern: _as(Part.SAFEGUARD, relied_on(safeguard, pattern)),
        reads=("design_tags",),
        from_row="safeguards",
    ),
    "recommendation": Source(("text", "owner", "response", "extra"), from_row="recommendations"),
    "lopa_scenario": Source(
        ("cause_tags", "notes"),
        lambda scenario, pattern: _as(Part.CAUSE, tags.listed(scenario.cause_tags, pattern)),
        reads=("row",),
        from_row="lopa_scenario",
        alone=False,
    ),
    "node": Source(("title", "design_intent", "boundaries", "operating_conditions", "drawings", "extra")),
    "device": Source(
        ("tag", "description"), lambda device, pattern: _as(Part.DEVICE, tags.listed(device.tag, pattern))
    ),
    "drawing_tag": Source(
        ("tag", "description"),
        lambda drawn, pattern: _as(Part.TEXT, tags.listed(drawn.tag, pattern)),
        reads=("dismissed",),
        counts=lambda drawn: not drawn.dismissed,
    ),
    "event_tree": Source(("name", "branches")),
    "human_task": Source(("name",)),
}


class Naming(NamedTuple):
    part: str
    kind: str
    record_id: int
    tag: Tag


@dataclass(slots=True)
class Content:
    words: list[str] = field(default_factory=list)
    namings: list[Naming] = field(default_factory=list)


def contents(study_id: int, pattern: str, kind: str, ids: Sequence[int]) -> dict[int, Content]:
    """Of those of these records that exist, and that are entries of their own."""
    found = _own(study_id, pattern, kind, ids)
    if path := SOURCES[kind].from_row:
        shown = set(Row.objects.filter(**{f"{path}__in": ids}).values_list(path, flat=True))
        return {pk: content for pk, content in found.items() if pk not in shown}
    for other, source in SOURCES.items() if kind == "row" else ():
        if source.from_row:
            pairs = Row.objects.filter(pk__in=list(found)).values_list("id", source.from_row)
            taken = _own(study_id, pattern, other, list({pk for _row, pk in pairs if pk}))
            for row, pk in pairs:
                if pk in taken:
                    found[row].words += taken[pk].words
                    found[row].namings += taken[pk].namings
    return found


def _own(study_id: int, pattern: str, kind: str, ids: Sequence[int]) -> dict[int, Content]:
    source, found = SOURCES[kind], {}
    for record in read_all(KINDS[kind].objects.filter(pk__in=ids)):
        if record.study_id == study_id and source.counts(record):
            texts = source.texts_of(record)
            parts = {tag: part for part, tag in source.parts(record, pattern)}
            mentions = (each for text in texts for each in tags.mentions(text, pattern))
            named = {tag: Part.TEXT for each in mentions for tag in each.tags} | parts
            namings = [Naming(str(part), kind, record.id, tag) for tag, part in named.items()]
            found[record.id] = Content(words_of(" ".join(texts)), namings)
    return found
